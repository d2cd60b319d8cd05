package protocol

import "time"

// Verticals returns the domains in which agents act and are endorsed. Documents
// that name any other are refused.
func Verticals() []string {
	return []string{"identity", "shopping", "travel", "skill", "prediction", "salesguard", "fantasy", "general"}
}

func (f field) vertical() string { return f.oneOf(Verticals()...) }

// The types of a [Credential].
const (
	TypeTier0              = "TrustTier0Credential"
	TypeTier1              = "TrustTier1Credential"
	TypeAuthorization      = "AgentAuthorizationCredential"
	TypeEndorsement        = "SkillEndorsementCredential"
	TypeBuyer              = "BuyerAgentCredential"
	TypeTravel             = "TravelAgentCredential"
	TypeVerifiedSkill      = "VerifiedSkillCredential"
	TypePredictionTrack    = "PredictionTrackCredential"
	TypeProductProvenance  = "ProductProvenanceCredential"
	TypeAuthorizedReseller = "AuthorizedResellerCredential"
	TypeFantasyPortfolio   = "FantasyPortfolioCredential"
	TypeEnvelope           = "AgentAuthorizationEnvelope"
)

const day = 24 * time.Hour

var lifetimes = map[string]struct{ standard, longest time.Duration }{
	TypeTier0:              {30 * day, 30 * day},
	TypeTier1:              {90 * day, 90 * day},
	TypeAuthorization:      {90 * day, 365 * day},
	TypeEndorsement:        {90 * day, 365 * day},
	TypeBuyer:              {90 * day, 180 * day},
	TypeTravel:             {90 * day, 180 * day},
	TypeVerifiedSkill:      {180 * day, 365 * day},
	TypePredictionTrack:    {90 * day, 365 * day},
	TypeProductProvenance:  {365 * day, 365 * day},
	TypeAuthorizedReseller: {180 * day, 365 * day},
	TypeFantasyPortfolio:   {90 * day, 365 * day},
	TypeEnvelope:           {90 * day, 365 * day},
}

// Lifetime returns how long a credential of this type lasts unless it says
// otherwise, and the most that it may say.
func Lifetime(credentialType string) (standard, longest time.Duration, known bool) {
	lifetime, known := lifetimes[credentialType]
	return lifetime.standard, lifetime.longest, known
}
