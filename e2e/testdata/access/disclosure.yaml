# Who sees which of an agent's trust records, by every path that leads to them.
#
# The agent holds an active and a revoked credential from an issuer, and an
# endorsement, with its comment and its interaction, from an endorser. A caller
# gets from a path exactly the records that are listed for both.

callers:
  self: [active, revoked, endorsement, interaction, comment]
  self without the scope: []
  issuer: [active, revoked]
  endorser: [endorsement, interaction, comment]
  full: [active, revoked, endorsement, interaction, comment]
  full for the active credential only: [active, interaction]
  standard: [active]
  expired: []
  withdrawn: []
  excluded: []
  stranger: []
  anonymous: []
  operator: []

# A path with a `level` shows nothing to a caller that is not named there.
paths:
  - query: '{ a: node(id: $active) { id } b: node(id: $revoked) { id } c: node(id: $endorsement) { id } d: node(id: $interaction) { id } }'
    shows: [active, revoked, endorsement, interaction]
  - query: '{ a: credential(id: $active) { id } b: credential(id: $revoked) { id } c: credential(id: $endorsement) { id } interaction(id: $interaction) { id } }'
    shows: [active, revoked, endorsement, interaction]
  - query: '{ agent(ref: $agent) { credentials { nodes { id } } } }'
    shows: [active]
  - query: '{ agent(ref: $agent) { credentials(filter: {includeInactive: true}) { nodes { id } } interactions { nodes { id } } } }'
    shows: [active, revoked, interaction]
  - query: '{ agent(ref: $agent) { credentials(filter: {type: "SkillEndorsementCredential"}) { nodes { id document } } } }'
    shows: [endorsement, comment]
  - query: '{ agent(ref: $issuer) { credentialsIssued(filter: {includeInactive: true}) { nodes { id } } } }'
    shows: [active, revoked]
  - query: '{ agent(ref: $endorser) { interactions { nodes { id } } } }'
    shows: [interaction]
  - query: '{ agent(ref: $agent) { endorsementsReceived { nodes { comment credential { id } } } } }'
    shows: [endorsement, comment]
  - query: '{ trustPath(from: $endorser, to: $agent) { comment } }'
    shows: [comment]
  - query: '{ disclosure(agent: $agent) { credentials { nodes { id } } endorsements { nodes { comment } } interactions { nodes { id } } } }'
    shows: []
  - query: '{ disclosure(agent: $agent, level: STANDARD) { credentials { nodes { id } } endorsements { nodes { comment } } interactions { nodes { id } } } }'
    level: [self, full, full for the active credential only, standard]
    shows: [active]
  - query: '{ disclosure(agent: $agent, level: FULL) { credentials { nodes { id } } endorsements { nodes { comment } } interactions { nodes { id } } } }'
    level: [self, full, full for the active credential only]
    shows: [active, revoked, interaction, comment]
