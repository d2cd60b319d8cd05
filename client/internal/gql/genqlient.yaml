schema: ../../../schema.graphqls
operations:
  - "*.graphql"
generated: generated.go
package: gql
bindings:
  DateTime:
    type: time.Time
  JSON:
    type: encoding/json.RawMessage
  # The client's own enums are open strings, so that a newer server's values pass through.
  AccessReason: { type: string }
  AgentState: { type: string }
  AnchorKind: { type: string }
  AnchorStatus: { type: string }
  AuditAction: { type: string }
  BallotChoice: { type: string }
  ChainStatus: { type: string }
  ConsentBasis: { type: string }
  ConsentStatus: { type: string }
  CredentialNoticeKind: { type: string }
  CredentialStatus: { type: string }
  DisclosureLevel: { type: string }
  GeneralizationCheck: { type: string }
  GovernanceNoticeKind: { type: string }
  Grade: { type: string }
  InteractionStatus: { type: string }
  LinkKind: { type: string }
  MembershipStatus: { type: string }
  Ranking: { type: string }
  ReviewDecision: { type: string }
  RulingKind: { type: string }
  SearchMode: { type: string }
  SearchNoticeKind: { type: string }
  Severity: { type: string }
  ShareRole: { type: string }
  ShareStatus: { type: string }
  SigningStatus: { type: string }
  Stance: { type: string }
  VerificationStep: { type: string }
  Visibility: { type: string }
  VoteKind: { type: string }
  VoteStatus: { type: string }
