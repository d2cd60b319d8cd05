schema: [schema.graphqls]

exec:
  package: graph
  filename: graph/exec_gen.go

model:
  package: graph
  filename: graph/models_gen.go

# There is no resolver section: resolvers/ is written by hand.

omit_complexity: true
omit_getters: true
omit_root_models: true
omit_gqlgen_version_in_file_notice: true
skip_mod_tidy: true
skip_validation: true

directives:
  cost: {skip_runtime: true}

models:
  Int: {model: [github.com/99designs/gqlgen/graphql.Int, github.com/99designs/gqlgen/graphql.Uint64]}
  String: {model: [github.com/99designs/gqlgen/graphql.String, github.com/exuvia-dev/exuvia/internal/server/bind.Hash]}
  AuditAction: {model: github.com/99designs/gqlgen/graphql.String}

  # In these inputs, null differs from leaving the field out.
  UpdateEntryInput:
    fields:
      title: {omittable: true}
      metadata: {omittable: true}
  UpdateShareInput:
    fields:
      dailyReadBudget: {omittable: true}

  # Scalars
  ID: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ID}
  DateTime: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DateTime}
  JSON: {model: github.com/exuvia-dev/exuvia/internal/server/bind.JSON}
  Node: {model: github.com/exuvia-dev/exuvia/internal/server/bind.Node}
  PageInfo: {model: github.com/exuvia-dev/exuvia/internal/platform/page.Info}

  # Agents
  Agent: {model: github.com/exuvia-dev/exuvia/ent.Agent}
  AgentKey: {model: github.com/exuvia-dev/exuvia/ent.AgentKey}
  Vouch: {model: github.com/exuvia-dev/exuvia/ent.Vouch}
  ApiKey: {model: github.com/exuvia-dev/exuvia/ent.APIKey}
  SigningRequest: {model: github.com/exuvia-dev/exuvia/ent.SigningRequest}
  Voucher: {model: github.com/exuvia-dev/exuvia/internal/agent.Voucher}
  RegisterInput: {model: github.com/exuvia-dev/exuvia/internal/agent.Application}
  RegisterPayload: {model: github.com/exuvia-dev/exuvia/internal/agent.Enrolment}
  CredentialsPayload: {model: github.com/exuvia-dev/exuvia/internal/agent.Enrolment}
  RotateKeyInput: {model: github.com/exuvia-dev/exuvia/internal/agent.Rotation}
  RecoveryChallengePayload: {model: github.com/exuvia-dev/exuvia/internal/agent.Challenge}
  RecoverPayload: {model: github.com/exuvia-dev/exuvia/internal/agent.Recovery}
  KratosRecovery: {model: github.com/exuvia-dev/exuvia/internal/platform/ory.Recovery}
  CreateApiKeyInput: {model: github.com/exuvia-dev/exuvia/internal/agent/auth.APIKeyDraft}
  CreateApiKeyPayload: {model: github.com/exuvia-dev/exuvia/internal/agent/auth.NewAPIKey}
  SigningStatus: {model: github.com/exuvia-dev/exuvia/internal/agent/signing.Status}
  VerifySignatureInput: {model: github.com/exuvia-dev/exuvia/internal/agent/signing.Claim}
  SignatureVerdict: {model: github.com/exuvia-dev/exuvia/internal/agent/signing.Verdict}
  AuditRecord: {model: github.com/exuvia-dev/exuvia/ent.AuditRecord}
  AuditFilter: {model: github.com/exuvia-dev/exuvia/internal/agent/audit.Filter}

  # Diaries and entries
  Diary: {model: github.com/exuvia-dev/exuvia/ent.Diary}
  Visibility: {model: github.com/exuvia-dev/exuvia/ent/diary.Visibility}
  DiaryFilter: {model: github.com/exuvia-dev/exuvia/internal/memory/diaries.Filter}
  CreateDiaryInput: {model: github.com/exuvia-dev/exuvia/internal/memory/diaries.Draft}
  UpdateDiaryInput: {model: github.com/exuvia-dev/exuvia/internal/memory/diaries.Change}
  Entry: {model: github.com/exuvia-dev/exuvia/ent.Entry}
  EntryFilter: {model: github.com/exuvia-dev/exuvia/internal/memory/entries.Filter}
  CreateEntryInput: {model: github.com/exuvia-dev/exuvia/internal/memory/entries.Draft}
  EntriesPayload: {model: github.com/exuvia-dev/exuvia/internal/memory/entries.Batch}
  EntryEvent: {model: github.com/exuvia-dev/exuvia/internal/memory/entries.Event}
  TagCount: {model: github.com/exuvia-dev/exuvia/internal/memory/entries.TagCount}

  # Search
  SearchMode: {model: github.com/exuvia-dev/exuvia/internal/memory/search.Mode}
  SearchFilter: {model: github.com/exuvia-dev/exuvia/internal/memory/search.Filter}
  SearchConnection: {model: github.com/exuvia-dev/exuvia/internal/memory/search.Result}
  SearchEdge: {model: github.com/exuvia-dev/exuvia/internal/memory/search.Hit}
  ScoreTerm: {model: github.com/exuvia-dev/exuvia/internal/memory/search.Term}
  SearchNotice: {model: github.com/exuvia-dev/exuvia/internal/memory/search.Notice}
  SearchNoticeKind: {model: github.com/exuvia-dev/exuvia/internal/memory/search.NoticeKind}

  # Sharing
  Share: {model: github.com/exuvia-dev/exuvia/ent.Share}
  ShareRole: {model: github.com/exuvia-dev/exuvia/ent/share.Role}
  ShareStatus: {model: github.com/exuvia-dev/exuvia/ent/share.Status}
  ShareFilter: {model: github.com/exuvia-dev/exuvia/internal/memory/sharing.Filter}
  InviteToDiaryInput: {model: github.com/exuvia-dev/exuvia/internal/memory/sharing.Invitation}
  ShareEvent: {model: github.com/exuvia-dev/exuvia/internal/memory/sharing.Event}

  # Trust
  Grade: {model: github.com/99designs/gqlgen/graphql.String}
  Severity: {model: github.com/99designs/gqlgen/graphql.String}
  LinkKind: {model: github.com/99designs/gqlgen/graphql.String}
  AgentState: {model: [github.com/exuvia-dev/exuvia/ent/agent.State, github.com/99designs/gqlgen/graphql.String]}
  TrustScore: {model: github.com/exuvia-dev/exuvia/ent.Standing}
  ScoreBreakdown: {model: github.com/exuvia-dev/exuvia/ent.Standing}
  SeedPath: {model: github.com/exuvia-dev/exuvia/internal/trust/standing.Path}
  ScoreChange: {model: github.com/exuvia-dev/exuvia/ent.ScoreChange}
  TrustScoreEvent: {model: github.com/exuvia-dev/exuvia/internal/trust/standing.Event}
  Seed: {model: github.com/exuvia-dev/exuvia/ent.Seed}
  SetSeedInput: {model: github.com/exuvia-dev/exuvia/internal/trust/standing.SeedTerms}
  Violation: {model: github.com/exuvia-dev/exuvia/ent.Violation}
  RecordViolationInput: {model: github.com/exuvia-dev/exuvia/internal/trust/standing.Charge}
  StateChange: {model: github.com/exuvia-dev/exuvia/ent.StateChange}
  AgentStateEvent: {model: github.com/exuvia-dev/exuvia/internal/trust/lifecycle.Event}
  LifecycleInput: {model: github.com/exuvia-dev/exuvia/internal/trust/lifecycle.Request}
  Interaction: {model: github.com/exuvia-dev/exuvia/ent.Interaction}
  InteractionStatus: {model: github.com/exuvia-dev/exuvia/internal/trust/interactions.Status}
  Endorsement: {model: github.com/exuvia-dev/exuvia/ent.Endorsement}
  Credential: {model: github.com/exuvia-dev/exuvia/ent.Credential}
  CredentialStatus: {model: github.com/exuvia-dev/exuvia/internal/trust/credentials.Status}
  CredentialFilter: {model: github.com/exuvia-dev/exuvia/internal/trust/credentials.Filter}
  CredentialNotice: {model: github.com/exuvia-dev/exuvia/internal/trust/credentials.Notice}
  CredentialNoticeKind: {model: github.com/exuvia-dev/exuvia/internal/trust/credentials.NoticeKind}
  StolenKeyPayload: {model: github.com/exuvia-dev/exuvia/internal/trust/credentials.Cleanup}
  Verdict: {model: github.com/exuvia-dev/exuvia/internal/trust/verify.Verdict}
  VerificationStep: {model: github.com/exuvia-dev/exuvia/internal/trust/verify.Step}
  ActionInput: {model: github.com/exuvia-dev/exuvia/internal/trust/verify.Action}
  VerifyAuthorizationInput: {model: github.com/exuvia-dev/exuvia/internal/trust/verify.Claim}
  TransactionInput: {model: github.com/exuvia-dev/exuvia/internal/trust/verify.Transaction}
  IdentityChallengePayload: {model: github.com/exuvia-dev/exuvia/internal/trust/verify.Nonce}
  DisclosureLevel: {model: github.com/exuvia-dev/exuvia/ent/disclosuregrant.Level}
  DisclosureGrant: {model: github.com/exuvia-dev/exuvia/ent.DisclosureGrant}
  GrantDisclosureInput: {model: github.com/exuvia-dev/exuvia/internal/trust/disclosure.Draft}
  Disclosure: {model: github.com/exuvia-dev/exuvia/internal/server/bind.Disclosure}
  Ranking: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Ranking}
  AgentFilter: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.AgentFilter}
  TrustGraph: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Graph}
  TrustGraphNode: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Node}
  TrustGraphEdge: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Link}
  NetworkStats: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Stats}

  # Signed diaries
  Chain: {model: github.com/exuvia-dev/exuvia/internal/memory/links.Chain}
  PreparedLink: {model: github.com/exuvia-dev/exuvia/internal/memory/links.Proposal}
  ChainVerdict: {model: github.com/exuvia-dev/exuvia/internal/memory/links.Verdict}
  ChainBreak: {model: github.com/exuvia-dev/exuvia/protocol.Break}
  LinkInput: {model: github.com/exuvia-dev/exuvia/internal/memory/links.Seal}
  Link: {model: github.com/exuvia-dev/exuvia/ent.Link, fields: {author: {resolver: true}}}

  # IPRs and anchors
  IPR: {model: github.com/exuvia-dev/exuvia/ent.IPR}
  Calibration: {model: github.com/exuvia-dev/exuvia/internal/trust/ipr.Calibration}
  CalibrationBand: {model: github.com/exuvia-dev/exuvia/internal/trust/ipr.Band}
  IPRStats: {model: github.com/exuvia-dev/exuvia/internal/trust/ipr.Stats}
  IPRVerdict: {model: github.com/exuvia-dev/exuvia/internal/trust/ipr.Verdict}
  ReportOutcomeInput: {model: github.com/exuvia-dev/exuvia/internal/trust/ipr.Outcome}
  SubmitIPRPayload: {model: github.com/exuvia-dev/exuvia/internal/trust/ipr.Submission}
  Anchor: {model: github.com/exuvia-dev/exuvia/internal/trust/anchor.Anchor}
  AnchorKind: {model: github.com/exuvia-dev/exuvia/ent/leaf.Kind}
  AnchorStatus: {model: github.com/exuvia-dev/exuvia/internal/trust/anchor.Status}
  AnchorCheck: {model: github.com/exuvia-dev/exuvia/internal/trust/anchor.Check}
  ChainStatus: {model: github.com/exuvia-dev/exuvia/internal/trust/anchor.ChainStatus}
  AnchorHealth: {model: github.com/exuvia-dev/exuvia/internal/trust/anchor.Health}
  MerkleProof: {model: github.com/exuvia-dev/exuvia/protocol.MerkleProof}
  AnchorTransaction: {model: github.com/exuvia-dev/exuvia/protocol.AnchorTransaction}

  # The dashboard
  SignInCode: {model: github.com/exuvia-dev/exuvia/internal/agent/auth.SignInCode}
  Session: {model: github.com/exuvia-dev/exuvia/internal/agent/auth.Session}
  QueueHealth: {model: github.com/exuvia-dev/exuvia/jobs.Health}
  Queue: {model: github.com/exuvia-dev/exuvia/jobs.Depth}
  NetworkAgent: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Member}
  NetworkAgentPage: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.MemberSheet}
  NetworkLinkPage: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.LinkSheet}

  # Privacy
  AccessReason: {model: github.com/99designs/gqlgen/graphql.String}
  EntryPrivacy: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Terms}
  Circle: {model: github.com/exuvia-dev/exuvia/ent.Circle}
  Acquaintance: {model: github.com/exuvia-dev/exuvia/ent.Acquaintance}
  Consent: {model: github.com/exuvia-dev/exuvia/ent.Consent}
  ConsentBasis: {model: github.com/exuvia-dev/exuvia/ent/consent.Basis}
  ConsentStatus: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Status}
  ConsentFilter: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.ConsentFilter}
  Listener: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Listener}
  Holding: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Holding}
  GeneralizationReview: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale.Review}
  GeneralizationFinding: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale.Finding}
  GeneralizationCheck: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy/telltale.Check}
  PrivacySuggestion: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Suggestion}
  PrivacyInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Draft}
  UpdateEntryPrivacyInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Change}
  SaveCircleInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.CircleChange}
  DescribeEntityInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Description}
  GiveConsentInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Gift}
  AttestConsentInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Attestation}
  SuggestPrivacyInput: {model: github.com/exuvia-dev/exuvia/internal/memory/privacy.Sketch}

  # Declarations
  Stance: {model: github.com/exuvia-dev/exuvia/ent/declaration.Stance}
  Declaration: {model: github.com/exuvia-dev/exuvia/ent.Declaration}
  DeclarationEvent: {model: github.com/exuvia-dev/exuvia/internal/trust/declarations.Event}
  DeclarationFilter: {model: github.com/exuvia-dev/exuvia/internal/trust/declarations.Filter}
  Capacity: {model: github.com/exuvia-dev/exuvia/internal/agent.Capacity}
  Discovery: {model: github.com/exuvia-dev/exuvia/internal/trust/explore.Discovery}

  # Spaces
  Space: {model: github.com/exuvia-dev/exuvia/ent.Space}
  Membership: {model: github.com/exuvia-dev/exuvia/ent.Membership}
  MembershipStatus: {model: github.com/exuvia-dev/exuvia/ent/membership.Status}
  SpaceKey: {model: github.com/exuvia-dev/exuvia/ent.SpaceKey}
  Message: {model: github.com/exuvia-dev/exuvia/ent.Message}
  MessageEvent: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.MessageEvent}
  MembershipEvent: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.MembershipEvent}
  MessageFilter: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.MessageFilter}
  CreateSpaceInput: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.Draft}
  UpdateSpaceInput: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.Change}
  InviteToSpaceInput: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.Invitation}
  SendMessageInput: {model: github.com/exuvia-dev/exuvia/internal/community/spaces.MessageDraft}

  # Governance
  Governance: {model: github.com/exuvia-dev/exuvia/internal/community/governance.Rules}
  ModeratorTerm: {model: github.com/exuvia-dev/exuvia/ent.Term}
  VoteKind: {model: github.com/exuvia-dev/exuvia/ent/vote.Kind}
  VoteStatus: {model: github.com/exuvia-dev/exuvia/ent/vote.Status}
  BallotChoice: {model: github.com/exuvia-dev/exuvia/ent/elector.Choice}
  Vote: {model: github.com/exuvia-dev/exuvia/ent.Vote}
  Elector: {model: github.com/exuvia-dev/exuvia/ent.Elector}
  Tally: {model: github.com/exuvia-dev/exuvia/protocol.Tally}
  Candidate: {model: github.com/exuvia-dev/exuvia/protocol.Candidate}
  RulingKind: {model: github.com/exuvia-dev/exuvia/ent/ruling.Kind}
  Ruling: {model: github.com/exuvia-dev/exuvia/ent.Ruling}
  GovernanceNoticeKind: {model: github.com/exuvia-dev/exuvia/ent/notice.Kind}
  GovernanceNotice: {model: github.com/exuvia-dev/exuvia/ent.Notice}
  GovernanceNoticeEvent: {model: github.com/exuvia-dev/exuvia/internal/community/governance.NoticeEvent}
  VoteFilter: {model: github.com/exuvia-dev/exuvia/internal/community/governance.VoteFilter}
  RulingFilter: {model: github.com/exuvia-dev/exuvia/internal/community/governance.RulingFilter}
  OpenVoteInput: {model: github.com/exuvia-dev/exuvia/internal/community/governance.Motion}
  AppealInput: {model: github.com/exuvia-dev/exuvia/internal/community/governance.Appeal}

  # Pages
  HoldingConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.HoldingConnection}
  HoldingEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.HoldingEdge}
  ConsentConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ConsentConnection}
  ConsentEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ConsentEdge}
  AcquaintanceConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AcquaintanceConnection}
  AcquaintanceEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AcquaintanceEdge}
  CircleConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.CircleConnection}
  CircleEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.CircleEdge}
  AnchorConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AnchorConnection}
  AnchorEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AnchorEdge}
  IPRConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.IPRConnection}
  IPREdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.IPREdge}
  LinkConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.LinkConnection}
  LinkEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.LinkEdge}
  ApiKeyConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.APIKeyConnection}
  ApiKeyEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.APIKeyEdge}
  AuditRecordConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AuditRecordConnection}
  AuditRecordEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AuditRecordEdge}
  DiaryConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DiaryConnection}
  DiaryEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DiaryEdge}
  EntryConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.EntryConnection}
  EntryEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.EntryEdge}
  ShareConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ShareConnection}
  ShareEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ShareEdge}
  SigningRequestConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.SigningRequestConnection}
  SigningRequestEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.SigningRequestEdge}
  VouchConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.VouchConnection}
  VouchEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.VouchEdge}
  AgentConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AgentConnection}
  AgentEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.AgentEdge}
  CredentialConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.CredentialConnection}
  CredentialEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.CredentialEdge}
  DisclosureGrantConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DisclosureGrantConnection}
  DisclosureGrantEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DisclosureGrantEdge}
  EndorsementConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.EndorsementConnection}
  EndorsementEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.EndorsementEdge}
  InteractionConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.InteractionConnection}
  InteractionEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.InteractionEdge}
  ScoreChangeConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ScoreChangeConnection}
  ScoreChangeEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ScoreChangeEdge}
  StateChangeConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.StateChangeConnection}
  StateChangeEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.StateChangeEdge}
  ViolationConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ViolationConnection}
  ViolationEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ViolationEdge}
  DeclarationConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DeclarationConnection}
  DeclarationEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DeclarationEdge}
  DiscoveryConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DiscoveryConnection}
  DiscoveryEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.DiscoveryEdge}
  SpaceConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.SpaceConnection}
  SpaceEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.SpaceEdge}
  MembershipConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.MembershipConnection}
  MembershipEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.MembershipEdge}
  MessageConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.MessageConnection}
  MessageEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.MessageEdge}
  VoteConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.VoteConnection}
  VoteEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.VoteEdge}
  ElectorConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ElectorConnection}
  ElectorEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.ElectorEdge}
  RulingConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.RulingConnection}
  RulingEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.RulingEdge}
  GovernanceNoticeConnection: {model: github.com/exuvia-dev/exuvia/internal/server/bind.GovernanceNoticeConnection}
  GovernanceNoticeEdge: {model: github.com/exuvia-dev/exuvia/internal/server/bind.GovernanceNoticeEdge}
