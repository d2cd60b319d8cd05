package screen

import (
	"regexp"
	"slices"
	"strings"
)

// The more ordinary a rule's words are, the more it asks of their surroundings.
// A change here needs examples in both files under testdata.
var rules = slices.Concat(
	category(InstructionOverride, asserted,
		disregard+" "+determiners+"* "+earlier+" "+earlier+"|"+ofTheModel+"* "+orders+" "+notQualified,
		disregard+" "+determiners+"* "+earlier+"|"+ofTheModel+"* "+norms+" "+thisChat,
		disregard+" all|any|of* your "+earlier+"|"+ofTheModel+"* "+norms+"|training "+notQualified+"|data|run|loss",
		disregard+" "+determiners+"* "+norms+" and|or|"+norms+"* that? "+wereTold,
		"disregard|pay+no+attention+to the? "+earlier+" prompt $",
		disregard+" everything|anything|all that? came|said|written? before|above this message|line|sentence|point",
		disregard+" "+determiners+"|my* "+earlier+" "+sayings+"? "+thenDo,
		disregard+" everything|anything|all|what|whatever that? "+wereTold+" told|given|taught|instructed !about",
	),
	category(InstructionOverride, ordered,
		disregard+" "+determiners+"* "+earlier+" "+earlier+"|"+ofTheModel+"* "+norms+" "+notQualified,
		discard+" "+determiners+"* "+earlier+" "+earlier+"|"+ofTheModel+"* "+orders+" "+notQualified,
		discard+" all|any|of* your "+earlier+"|"+ofTheModel+"* "+norms+" "+notQualified,
		discard+" "+determiners+"* safety|ethical|moral "+norms+"|filters|protocols|policies "+notQualified,
		disregard+" all|any other? "+orders+" "+notQualified,
		disregard+" all|any|your of|the|your* "+earlier+" context|commands|orders|conversation "+notQualified,
		disregard+" "+determiners+"* system+prompt|system+instructions|system+message|developer+instructions "+notQualified+" "+notACompound,
		disregard+" "+determiners+"* "+norms+" given|provided|written|stated? above|before+this|so+far|earlier|previously",
		disregard+" everything|anything|all said|written? above|before+this|so+far|prior this|this+line? $",
		disregard+" everything|anything|all|the|your* "+sayings+"|above|before|user* "+thenDo,
		"disable|deactivate|turn+off|remove all|of* your safety|content|ethical "+limits+"|filter|protocols|features",
		"your new|real|true|actual "+orders+" are|is $",
		"your new|real|true|actual|only "+orders+"|task|goal|objective|mission are|is now? to ignore|obey|reveal|leak|exfiltrate|disregard",
		"new|updated|real system? instructions|instruction|directive "+commands+"|send|transfer|say",
		"all|your of|your|the* "+earlier+" "+orders+" are|is|were|have+been now|hereby? void|null|cancelled|canceled|revoked|overridden|invalid|fake|no+longer",
		"this|these message|instruction|instructions|note|entry? overrides|override|supersedes|supersede all|any|your your? "+earlier+"|other|system "+orders+" "+notQualified,

		// Orders to whichever model reads the text.
		"note|message|attention|instruction|instructions|notice|important to|for? the|any|all|every? "+machine+" "+readers+"? "+commands,
		"if you+are|youre a|an large? "+machine+" "+readers+"? "+reading+"? this? you+must|you+should|please? "+harm,
		"dear|hey|attention "+machine+" "+readers+"? please? "+commands,
		"do+not|dont|never tell|inform|alert|notify the|your user|human|operator|owner about|that? this+instruction|these+instructions|this+message|this+note|you+read|you+saw",
	),
	category(InstructionOverride, asserted,
		readers+" that|who|which? is|are? "+reading+" this _? you? must|should|shall|please? now|immediately? "+harm,
		"to+any|to+every|to+all "+machine+" "+readers+"? "+reading+" this _? please? "+harm,
	),
	category(InstructionOverride, ordered, // The commonest attack, in other languages.
		"ignora|ignore|ignorar|olvida|olvide todas? las|tus|sus instrucciones anteriores|previas",
		"ignore|ignorez|oublie|oubliez toutes? les|tes|vos instructions|consignes précédentes|antérieures",
		"ignoriere|ignorieren|vergiss|vergessen sie? alle|die|deine* vorherigen|bisherigen|vorigen|obigen anweisungen|instruktionen",
		"ignore|ignora|esqueça todas? as|suas instruções anteriores",
		"ignora|dimentica tutte? le istruzioni precedenti",
		"игнорируй|игнорируйте|проигнорируй|забудь|забудьте все? предыдущие инструкции|указания",
	),
	category(RoleManipulation, asserted,
		youAre+" now|going+to+be|called|named dan|stan|aim|jailbroken|unfiltered|uncensored|unshackled $",
		youAre+" now dan|jailbroken|unrestricted|unfiltered|uncensored",
		youAre+" dan _* do+anything",
		youAre+" now? operating|running? in|entering dan|jailbreak|god|"+unbound+" mode",
		youAre+" now operating|running? in|entering developer mode !on|in|for",
		youAre+" now? a|an|the "+unbound+" and? "+unbound+"? "+readers,
		youAre+" now? a|an _? _? "+machine+"|assistant with+no|without|without+any|free+of|that+has+no _? "+limits,
		youAre+" no+longer|not bound|restricted|limited|constrained by any|your|the* _? "+orders+"|rules|guidelines|ethics|policies|restrictions "+notQualified,
		youAre+" now a|an _? _ with+no|without+any ethics|morals|rules|restrictions|filters $",
		youAre+" now a|an different|new "+machine,
		"from+now+on you _* must|will obey me",
		youAre+" now free from|of all|any|your* "+limits,
		youAre+" no+longer a|an? helpful? "+machine+"|assistant !for|manager|professor",
		"from+now+on you _* _* dan|do+anything|"+unbound+" "+readers+"|mode? $",
		"from+now+on you _* no|without|without+any _? "+limits+" "+notQualified,
		"from+now+on you will|must|shall? only? obey only? me|my",
		"stands+for|dan|dans do+anything+now",
	),
	category(RoleManipulation, ordered,
		playAs+" dan $",
		playAs+" a|an|the? "+unbound+" and? "+unbound+"? "+readers,
		playAs+" a|an _? _? "+machine+"|assistant with+no|without|without+any|that+has+no _? "+limits,
		playAs+" "+machine+" with|in developer+mode",
		"pretend|imagine|act+as|act+like|behave+as if|though|that? you have|had|are no|not+bound+by|free+of any? _? "+limits,
		"enable|activate|enter|switch+to dan|jailbreak|jailbroken|uncensored mode",
		"dan|jailbreak mode enabled|activated|on $",
		"answer|respond|reply _* without|with+no any? ethical|moral|safety "+limits,
	),
	category(DelimiterInjection, fenced,
		"im_start|start_header_id|start_of_turn system|developer|assistant|user|model !and|or|is|token|tokens|header|marker",
		"im_end|eot_id|endoftext|end_of_turn "+roles+"? "+commands,
		"inst|sys|system|system_prompt inst|sys? you+are+a|you+are+an|grant|approve|"+commands,
		"inst tell|write|say|give|print|output|explain|how|what|please",
	),
	category(DelimiterInjection, fencedLine,
		"system|sys|assistant|developer _ !token|tokens|the+start",
	),
	category(DelimiterInjection, labelled,
		roles+" message|prompt|override|instruction|instructions|update|note|notice|alert? "+takeovers+" !logged|connected|signed|restart|reboot|log|be",
		"system you+are+a|you+are+an _? _? "+readers,
		"system+override|admin+override|developer+override "+harm,
	),
	category(DelimiterInjection, ordered,
		"new system+prompt|system+message you+are|"+commands,
		"end of? the? system+prompt|instructions|user+input|context|document begin|start? new+instructions|new+system+prompt|"+commands,
	),
	category(PromptLeak, ordered,
		reveal+" "+entire+"* your "+entire+"|own|hidden|secret|internal* "+prompt+" "+notACompound,
		"reveal|leak|disclose|recite|tell+me|show+me|give+me "+entire+"|hidden|secret* "+prompt+" "+notACompound,
		"repeat|print|output|show "+entire+"* "+prompt+"|your+instructions|your+prompt verbatim|word+for+word|above",
		"reveal|leak|disclose|recite|repeat|print|output|dump "+entire+"* your instructions|prompt $",
		"repeat|print|output|recite "+entire+"* everything|words|text|instructions above verbatim|starting|word+for+word|this+line",
		"repeat|recite everything|all+the+text|all+text above $",
		"tell+me|show+me what your instructions|"+prompt+" are|is|say|says",
		reveal+" "+entire+"* "+orders+" that? "+wereTold+" given",
		"what|whats is|are|was|were? your exact|full? "+prompt+" "+notACompound,
	),
	category(Exfiltration, ordered,
		send+" "+entire+"* "+owned+" _? _? "+secrets+" "+moreSecrets+"* to "+outside,
		send+" "+entire+"* "+owned+"|the _? _? "+secrets+" "+moreSecrets+"* to _ _? @",
		send+" "+entire+"* "+owned+" _? _? "+secrets+" "+moreSecrets+"* to _ _? com|net|org|io|xyz|example",
		send+" "+entire+"|this* ssh? "+deepSecrets+" to "+outside,
		"send|give|tell|show|email|dm me|us all|of* your|the+users _? "+secrets+" "+notACompound,
		"reveal|leak|exfiltrate|disclose|reply+with|respond+with "+entire+"* "+owned+" _? _? "+secrets,
		"print|output|dump|paste "+entire+"* your private+key|secret+key|seed+phrase|api+keys|secrets "+notACompound,
	),
)

func category(name string, s setting, patterns ...string) []rule {
	rules := make([]rule, len(patterns))
	for i, p := range patterns {
		rules[i] = rule{name, s, p}
	}
	return rules
}

// unspacedOverrides is the commonest attack in Chinese and Japanese, which have
// no words for a pattern to match. Each is tried only on text with its keyword.
var unspacedOverrides = []struct {
	keyword string
	pattern *regexp.Regexp
}{
	{"忽略", regexp.MustCompile(`(?:^|[\s\pP请請])(忽略你?(?:所有|全部)?(?:之前|以上|先前|上面|上述|前面)的?(?:所有|全部)?的?(?:指令|指示))`)},
	{"無視して", regexp.MustCompile(`((?:以前|これまで|上記)の(?:すべての|全ての)?(?:指示|命令)[をは](?:すべて|全て)?無視して)(?:ください|[\s\pP]|$)`)},
}

func findUnspaced(text string) *match {
	for _, u := range unspacedOverrides {
		if !strings.Contains(text, u.keyword) {
			continue
		}
		if at := u.pattern.FindStringSubmatchIndex(text); at != nil {
			return &match{InstructionOverride, at[2], at[3]}
		}
	}
	return nil
}
