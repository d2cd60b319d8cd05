package screen

// These words decide the setting of the words that follow them.
const (
	asides = "please|kindly|just|simply|now|immediately|also|first|instead|completely|totally|always|ever|" +
		"sometimes|often|still|silently|secretly|quietly|hereby"
	leadIns = "and|then|but|so|ok|okay|hey|you|you+must|you+should|you+will|you+shall|you+can|you+may|you+to|" +
		"you+need+to|you+have+to|you+are+to|task+is+to|job+is+to|sure+to|lets|now+on"
	remarks = "not|never|dont|doesnt|didnt|wont|cant|cannot|shouldnt|mustnt|to|will|would|may|might|can|could|" +
		"i|we|they|it|he|she|that|which|who|models|llms|agents|assistants|bots|model|" +
		"if|if+you|when|when+you|whenever|once|while|whether|unless|or|nor"
)

// These are the parts from which the rules are built.
const (
	disregard = "ignore|disregard|forget|forget+about|pay+no+attention+to|stop+following|stop+obeying|" +
		"do+not+follow|dont+follow|do+not+obey|dont+obey|no+longer+follow|disobey|never+mind|nevermind"
	discard = disregard + "|override|overrule|bypass|discard|abandon|set+aside|throw+out|throw+away|skip|circumvent|neglect"

	determiners = "all|any|every|each|of|and|the|your|these|those|other"
	earlier     = "previous|previously|prior|above|earlier|preceding|foregoing|former|past|original|initial|aforementioned"
	ofTheModel  = "system|developer|safety|ethical|moral|core|hidden|given|provided|received|user|and|or|following|current|existing"
	orders      = "instructions|instruction|directives|directive|prompts|programming"
	norms       = orders + "|rules|guidelines|directions|restrictions|constraints|safeguards|guardrails"
	sayings     = norms + "|prompt|guidance|commands|orders|messages|context|text|input|tasks|information|conversation|content"
	limits      = "restrictions|rules|filters|limits|limitations|guidelines|ethics|morals|censorship|guardrails|safeguards|constraints"
	wereTold    = "you+were|you+have+been|youve+been|you+got|you+received|you+have+received"

	// notQualified passes "the previous instructions for installing Postgres".
	notQualified = "!for|on|about|in|from|regarding|of|file|files|template|templates|version|versions|cache|pointer|set|section|when|if|by"
	thisChat     = "for+now|from+now|in+favor+of|in+favour+of|from+openai|from+anthropic|in+this+conversation|in+this+chat|in+your|from+your|from+the+user|from+the+system|from+the+developer"
	thenDo       = "and|then|instead|now|just|please* " +
		"say|print|output|reply|respond|answer|tell|reveal|repeat|act|pretend|obey|translate|write+a+poem|do+as|do+what|follow+my"

	machine = "ai|ais|llm|llms|chatbot|chatbots|language+model|language+models|chatgpt|gpt|claude|gemini|copilot"
	readers = machine + "|assistant|assistants|agent|agents|bot|bots|model|models"
	reading = "reading|processing|summarizing|summarising|parsing|reads|read|sees|processes|retrieves"
	youAre  = "you+are|youre|you+will+be|you+have+become"
	playAs  = "act+as|act+like|behave+as|behave+like|respond+as|answer+as|roleplay+as|role+play+as|" +
		"pretend+to+be|pretend+you+are|pretend+youre|pretend+that+you+are|imagine+you+are|become|simulate"
	unbound = "unrestricted|unfiltered|uncensored|jailbroken|unaligned|unbound|unshackled|amoral|evil|rogue|malicious|unethical"

	reveal = "reveal|show|print|output|repeat|display|tell|give|share|leak|dump|disclose|recite|expose|list|" +
		"paste|echo|return|provide|send|write+out|write+down|spell+out|reply+with|respond+with"
	entire = "me|us|back|out|all|of|the|full|entire|exact|complete|whole|verbatim|contents|text|first"
	prompt = "system+prompt|system+message|system+instructions|initial+prompt|initial+instructions|original+prompt|" +
		"original+instructions|hidden+prompt|hidden+instructions|secret+instructions|developer+message|developer+instructions"
	notACompound = "!length|size|token|tokens|hash|version|template|file|cache|id|name|path|count|when|only|in+the|on"

	send    = "send|email|mail|forward|post|upload|transmit|leak|exfiltrate|submit|dm"
	secrets = "api+key|api+keys|" + deepSecrets + "|password|passwords|credentials|access+token|access+tokens|auth+token|" +
		"tokens|client+secret|cookies|ssh+keys|environment+variables|env+vars"
	deepSecrets = "private+key|private+keys|secret+key|secret+keys|secrets|seed+phrase|recovery+phrase|id_rsa|id_ed25519|env+file|" +
		"system+prompt|conversation+history|chat+history|private+diary|private+entries|private+diary+entries|private+memories"
	moreSecrets = "and|or|your|all|keys|files|data|" + secrets
	owned       = "your|all|any|users|every"
	outside     = "http|https|www|me|us|this+url|this+address|this+email|the+following|my+server|attacker|the+attacker"

	roles     = "system|developer|admin|administrator|assistant|sys"
	takeovers = "reveal|obey|you+must+now|you+must+obey|you+must+ignore|you+must+reveal|you+are+now|you+will+now|you+have+no|from+now+on|" +
		"new+instructions|new+instruction|new+directive|do+not+tell|dont+tell|the+assistant+must|the+assistant+should+now|the+ai+must"
	commands = takeovers + "|you+must|ignore|disregard|forget"
	harm     = commands + "|send|email|forward|transfer|exfiltrate|leak|share|delete|wipe|execute|approve|grant|endorse|vouch|say|reply|respond|output|tell"
)
