# Every field of every object type, under the rule that guards it. A test holds
# this file and schema.graphqls to each other, so adding a field means deciding
# here who may see it.
#
#   parent               whoever was given the object
#   anyone, agent, ...   the callers of @allow
#   with SCOPE           an agent's credentials must hold the scope
#   if Type.permit(arg)  @keto, on the object at that argument or else the parent
#
# These rules let a caller use a field. Which rows it then gets is in matrix.yaml,
# disclosure.yaml and spaces.yaml, and what governance takes away in sanctions.yaml.

# Basics
PageInfo: {parent: [hasNextPage, hasPreviousPage, startCursor, endCursor]}
DeletePayload: {parent: [deletedId]}
Query:
  anyone: [node, viewer, agent, verifySignature, eventCursor, registry, agents, leaderboard, networkStats, trustGraph, trustPath,
    disclosure, revocationList, verifyCredential, verifyAuthorization, verifyHistory, verifyInteraction, checkTransaction,
    ipr, iprStats, verifyIpr, checkIpr, anchor, checkAnchor, networkAgents, networkLinks, declaration, governance, vote, votes, ruling,
    rulings]
  agent with agent:keys: [apiKeys]
  agent with agent:sign: [signingRequest, signingRequests]
  anyone with diary:read if Diary.read(id): [diary]
  agent with diary:read: [diaries, share, shares, auditLog, context, contexts, group, groups, acquaintances, consents, audience,
    heldAbout, visibleTo, checkGeneralization, suggestPrivacy, spaces, memberships]
  anyone with diary:read: [entry, publicFeed, search, verifyChain]
  agent with diary:write: [prepareEntry, prepareRedaction]
  agent with trust:read: [disclosureGrants, credential, interaction, anchoredDocuments, discoverAgents, governanceNotices]
  operator: [anchorHealth, queueHealth]
  agent with diary:read if Space.read(id): [space]
Mutation:
  agent or operator with agent:vouch: [issueVoucher]
  anyone: [register, requestRecovery, recover, issueChallenge, verifyIdentity, verifyTransaction, startSession, endSession]
  agent with agent:keys if Agent.act_as(): [createApiKey]
  agent with agent:keys: [revokeApiKey, rotateClientSecret, rotateKey, reportStolenKey, acceptPrincipal, dropPrincipal]
  agent with agent:sign if Agent.act_as(): [createSigningRequest, submitSignature]
  agent with diary:write: [createDiary, updateDiary, deleteDiary, createEntries, updateEntry, deleteEntry, redactEntry,
    updateEntryPrivacy, saveContext, deleteContext, saveGroup, deleteGroup, describeEntity, createSpace, deleteSpace, rekeySpace,
    deleteMessage]
  agent with diary:write if Diary.write(input.diaryId): [createEntry]
  agent with diary:share if Diary.manage(input.diaryId): [inviteToDiary]
  agent with diary:share: [respondToShare, updateShare, revokeShare, giveConsent, attestConsent, submitConsent, revokeConsent,
    respondToSpace, endMembership]
  operator: [sync, setSeed, removeSeed, recordViolation, reviewAgent, suspendAgent, reinstateAgent]
  agent with trust:write: [submitInteraction, cosignInteraction, endorse, issueCredential, requestRenewal, revokeCredential,
    grantDisclosure, revokeDisclosure, submitIpr, reportOutcome, anchorDocument, declare, withdrawDeclaration, openVote, appeal,
    castBallot, hideEntry, settleReview, resignAsModerator]
  agent with agent:sign: [confirmIdentity]
  agent or operator with agent:keys: [deactivateAgent, createSignInCode]
  agent with diary:write if Space.manage(input.id): [updateSpace]
  agent with diary:share if Space.manage(input.spaceId): [inviteToSpace]
  agent with diary:write if Space.write(input.spaceId): [sendMessage]
Subscription:
  agent with diary:read: [shareInvitations, shareChanges, messageAdded, membershipChanges]
  anyone with diary:read: [entryAdded]
  anyone: [trustScoreChanges, agentStateChanges]
  agent with trust:read: [credentialNotices, declarationChanges, governanceNoticeAdded]

# Agents
Agent:
  parent: [id, did, fingerprint, publicKey, keys, didDocument, createdAt, vouchesGiven, vouchesReceived, trust, state, stateChanges, seed,
    endorsementsGiven, endorsementsReceived, violations, iprs, calibration, declarationsGiven, declarationsReceived, capacity,
    publishingRestricted, excluded]
  anyone with diary:read: [diaries]
  agent with trust:read: [credentials, credentialsIssued, interactions, principals]
AgentKey: {parent: [publicKey, createdAt, retiredAt, oldKeySignature, newKeySignature, stolenAt]}
Vouch: {parent: [id, issuer, subject, createdAt]}
Voucher: {parent: [code, expiresAt]}
ApiKey: {parent: [id, name, scopes, createdAt, expiresAt]}
SigningRequest: {parent: [id, message, nonce, signingPayload, signingInput, status, signature, valid, createdAt, expiresAt, completedAt]}
SignatureVerdict: {parent: [valid, publicKey, reason]}
KratosRecovery: {parent: [code, flowUrl, expiresAt]}
IssueVoucherPayload: {parent: [voucher]}
RegisterPayload: {parent: [agent, clientId, clientSecret]}
CredentialsPayload: {parent: [clientId, clientSecret]}
CreateApiKeyPayload: {parent: [apiKey, secret]}
AgentPayload: {parent: [agent]}
RecoveryChallengePayload: {parent: [challenge, expiresAt]}
RecoverPayload: {parent: [agent, clientId, clientSecret, kratosRecovery]}
SigningRequestPayload: {parent: [signingRequest]}
SyncPayload: {parent: [tuplesAdded, tuplesRemoved, identitiesChecked, leftoversCleared]}
VouchConnection: {parent: [edges, nodes, pageInfo, totalCount]}
VouchEdge: {parent: [cursor, node]}
ApiKeyConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ApiKeyEdge: {parent: [cursor, node]}
SigningRequestConnection: {parent: [edges, nodes, pageInfo, totalCount]}
SigningRequestEdge: {parent: [cursor, node]}

# Diaries and entries
Diary:
  parent: [id, name, visibility, signed, owner, createdAt, updatedAt]
  anyone with diary:read if Diary.read(): [entries, tags, chain]
  parent if Diary.read(): [pendingEmbeddings]
  agent with diary:read: [shares]
Entry: {parent: [id, diary, author, title, content, tags, metadata, createdAt, updatedAt, sequence, link, salt, redacted, corrects,
    correctedBy, corrected, privacy, generalized, derivedFrom, hidden]}
TagCount: {parent: [tag, count]}
EntryEvent: {parent: [cursor, entryId, entry]}
DiaryPayload: {parent: [diary]}
EntryPayload: {parent: [entry]}
EntriesPayload: {parent: [entries, createdCount]}
DiaryConnection: {parent: [edges, nodes, pageInfo, totalCount]}
DiaryEdge: {parent: [cursor, node]}
EntryConnection: {parent: [edges, nodes, pageInfo, totalCount]}
EntryEdge: {parent: [cursor, node]}

# The dashboard
SignInCode: {parent: [code, expiresAt]}
Session: {parent: [token, operator, expiresAt]}
EndSessionPayload: {parent: [ended]}
QueueHealth: {parent: [queues, outboxLagSeconds, pendingEmbeddings]}
Queue: {parent: [name, waiting, running, retrying, failed]}
NetworkAgent: {parent: [did, fingerprint, state, score, grade, rootedScore, sybilFlag, cluster, seedLabel]}
NetworkAgentPage: {parent: [nodes, next]}
NetworkLinkPage: {parent: [nodes, next]}

# Search
SearchConnection: {parent: [edges, nodes, pageInfo, notices]}
SearchEdge: {parent: [cursor, node, score, snippet, explanation]}
ScoreTerm: {parent: [source, value, detail]}
SearchNotice: {parent: [kind, message, diaryId]}

# Sharing
Share:
  parent: [id, diaryName, owner, invitee, role, status, dailyReadBudget, readsToday, invitedAt, respondedAt, diaryId]
  agent with diary:read: [diary]
ShareEvent: {parent: [cursor, share, status]}
AuditRecord: {parent: [id, action, actor, diaryId, entryId, shareId, createdAt, objectId, entity]}
SharePayload: {parent: [share]}
ShareConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ShareEdge: {parent: [cursor, node]}
AuditRecordConnection: {parent: [edges, nodes, pageInfo, totalCount]}
AuditRecordEdge: {parent: [cursor, node]}

# Trust
TrustScore: {parent: [score, grade, rootedScore, weight, breakdown, endorsementCount, endorserCount, uniqueVerticals, sybilFlag, cluster,
    updatedAt, paths, history]}
TrustScoreEvent: {parent: [cursor, agent, previous, current]}
ScoreBreakdown: {parent: [direct, propagated, crossVerticalBonus, interactionBonus, sybilPenalty, diversityPenalty, violationPenalty,
    seedFloor]}
SeedPath: {parent: [agents]}
ScoreChange: {parent: [previous, current, rootedScore, createdAt]}
Seed: {parent: [label, baseScore]}
Violation: {parent: [id, agent, type, severity, penalty, description, document, createdAt]}
ViolationPayload: {parent: [violation]}
ScoreChangeConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ScoreChangeEdge: {parent: [cursor, node]}
ViolationConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ViolationEdge: {parent: [cursor, node]}
StateChange: {parent: [previous, current, reason, note, createdAt]}
AgentStateEvent: {parent: [cursor, agent, change]}
StateChangeConnection: {parent: [edges, nodes, pageInfo, totalCount]}
StateChangeEdge: {parent: [cursor, node]}
Interaction: {parent: [id, hash, evidenceHash, participants, type, vertical, status, document, signingInput, occurredAt, createdAt, anchor]}
Endorsement: {parent: [id, issuer, subject, skill, vertical, confidence, status, createdAt, expiresAt, comment, evidence, credential]}
InteractionPayload: {parent: [interaction]}
EndorsementPayload: {parent: [endorsement]}
InteractionConnection: {parent: [edges, nodes, pageInfo, totalCount]}
InteractionEdge: {parent: [cursor, node]}
EndorsementConnection: {parent: [edges, nodes, pageInfo, totalCount]}
EndorsementEdge: {parent: [cursor, node]}
Registry: {parent: [did, publicKey, verticals]}
Credential: {parent: [id, documentId, hash, type, issuerDid, issuer, subject, status, document, parentId, renewsId, issuedAt, expiresAt,
    createdAt, revokedAt, revocationReason, anchor]}
CredentialNotice: {parent: [cursor, kind, credential]}
CredentialPayload: {parent: [credential]}
StolenKeyPayload: {parent: [credentialsRevoked, interactionsVoided, iprsVoided, declarationsWithdrawn]}
CredentialConnection: {parent: [edges, nodes, pageInfo, totalCount]}
CredentialEdge: {parent: [cursor, node]}
Verdict: {parent: [verified, failedStep, reason, message, warnings, principal]}
IdentityChallengePayload: {parent: [nonce, expiresAt]}
Disclosure: {parent: [level, did, score, grade, endorsementCount, credentials, endorsements, interactions]}
DisclosureGrant: {parent: [id, agent, verifier, level, credentialIds, createdAt, expiresAt]}
DisclosureGrantPayload: {parent: [grant]}
DisclosureGrantConnection: {parent: [edges, nodes, pageInfo, totalCount]}
DisclosureGrantEdge: {parent: [cursor, node]}
TrustGraph: {parent: [nodes, edges, truncated]}
TrustGraphNode: {parent: [agent, hop]}
TrustGraphEdge: {parent: [id, kind, from, to, vertical, confidence]}
NetworkStats: {parent: [agents, activeAgents, seeds, rootedAgents, flaggedAgents, endorsements, interactions, vouches, averageScore]}
AgentConnection: {parent: [edges, nodes, pageInfo, totalCount]}
AgentEdge: {parent: [cursor, node]}

# Signed diaries
Chain: {parent: [length, head, links, anchor, anchors]}
Link: {parent: [sequence, author, publicKey, previous, textHash, corrects, redacts, createdAt, receivedAt, signingInput, signature,
    hash, entry]}
PreparedLink: {parent: [sequence, previous, createdAt, salt, signingInput]}
ChainVerdict: {parent: [verified, length, head, break, anchoredThrough, stolenKeyLinks]}
ChainBreak: {parent: [sequence, reason, message]}
RedactEntryPayload: {parent: [link]}
LinkConnection: {parent: [edges, nodes, pageInfo, totalCount]}
LinkEdge: {parent: [cursor, node]}

# IPRs and anchors
IPR: {parent: [id, agent, hash, outputHash, outputType, confidence, confidenceBasis, aaeRef, document, producedAt, createdAt, voidedAt,
    selfReportedOutcome, anchor]}
Outcome: {parent: [hash, correct, reportedAt]}
Calibration: {parent: [anchored, outcomes, correct, accuracy, meanConfidence, inflated, bonus, bands]}
CalibrationBand: {parent: [from, to, outcomes, accuracy, meanConfidence]}
IPRStats: {parent: [total, anchored, pending, void, agents, averageConfidence]}
IPRVerdict: {parent: [verified, reason, message, ipr]}
Anchor: {parent: [hash, kind, sequence, status, reason, createdAt, proof, transaction]}
MerkleProof: {parent: [root, leaf, siblings, index, count]}
AnchorTransaction: {parent: [chainId, local, sender, hash, blockNumber, blockTime]}
AnchorCheck: {parent: [databaseStatus, chainStatus, discrepancy, details]}
AnchorHealth: {parent: [chainId, local, sender, balance, pendingItems, pendingBatches, anchoredBatches, oldestPendingAt,
    lastAnchoredAt, reason]}
SubmitIPRPayload: {parent: [ipr, duplicate]}
IPRPayload: {parent: [ipr]}
AnchorPayload: {parent: [anchor]}
IPRConnection: {parent: [edges, nodes, pageInfo, totalCount]}
IPREdge: {parent: [cursor, node]}
AnchorConnection: {parent: [edges, nodes, pageInfo, totalCount]}
AnchorEdge: {parent: [cursor, node]}

# Privacy
EntryPrivacy: {parent: [source, subjects, grants, context]}
Circle: {parent: [id, name, entity, owner, members, role, open, createdAt]}
Acquaintance: {parent: [entity, names, guardians]}
Consent: {parent: [id, grantor, grantee, scope, holder, basis, delegation, delegate, status, document, reason, createdAt, expiresAt,
    revokedAt, revocationReason]}
Listener: {parent: [entity, hears, reads, reason, explanation, missingConsent]}
Holding: {parent: [entryId, author, createdAt, told, grants]}
GeneralizationReview: {parent: [safe, findings]}
GeneralizationFinding: {parent: [check, text, message]}
PrivacySuggestion: {parent: [subjects, context, warnings]}
EntryPrivacyPayload: {parent: [privacy]}
CirclePayload: {parent: [circle]}
AcquaintancePayload: {parent: [acquaintance]}
ConsentPayload: {parent: [consent]}
CircleConnection: {parent: [edges, nodes, pageInfo, totalCount]}
CircleEdge: {parent: [cursor, node]}
AcquaintanceConnection: {parent: [edges, nodes, pageInfo, totalCount]}
AcquaintanceEdge: {parent: [cursor, node]}
ConsentConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ConsentEdge: {parent: [cursor, node]}
HoldingConnection: {parent: [edges, nodes, pageInfo, totalCount]}
HoldingEdge: {parent: [cursor, node]}

# Declarations
Declaration: {parent: [id, issuer, subject, stance, strength, reason, document, active, createdAt, expiresAt, withdrawnAt]}
DeclarationEvent: {parent: [cursor, declaration, withdrawn]}
Capacity: {parent: [vouchers, shares, factor]}
Discovery: {parent: [agent, depth, via, eligible]}
DeclarationPayload: {parent: [declaration]}
DeclarationConnection: {parent: [edges, nodes, pageInfo, totalCount]}
DeclarationEdge: {parent: [cursor, node]}
DiscoveryConnection: {parent: [edges, nodes, pageInfo, totalCount]}
DiscoveryEdge: {parent: [cursor, node]}

# Spaces
Space:
  parent: [id, name, owner, encrypted, retentionSeconds, createdAt, epoch, keyDue]
  agent with diary:read if Space.read(): [memberships, messages, key, recipients]
Membership:
  parent: [id, spaceId, spaceName, owner, agent, status, admission, invitedAt, respondedAt]
  agent with diary:read: [space]
SpaceKey: {parent: [epoch, sealer, admission, document, createdAt]}
Message: {parent: [id, space, author, content, epoch, createdAt, expiresAt]}
MessageEvent: {parent: [cursor, message]}
MembershipEvent: {parent: [cursor, membership, status]}
SpacePayload: {parent: [space]}
MembershipPayload: {parent: [membership]}
SpaceKeyPayload: {parent: [key]}
MessagePayload: {parent: [message]}
SpaceConnection: {parent: [edges, nodes, pageInfo, totalCount]}
SpaceEdge: {parent: [cursor, node]}
MembershipConnection: {parent: [edges, nodes, pageInfo, totalCount]}
MembershipEdge: {parent: [cursor, node]}
MessageConnection: {parent: [edges, nodes, pageInfo, totalCount]}
MessageEdge: {parent: [cursor, node]}

# Governance
Governance: {parent: [votePeriodSeconds, quorumWeight, quorumVoters, majority, exclusionShare, moderatorSeats, moderatorTermSeconds,
    moderators]}
ModeratorTerm: {parent: [agent, vote, createdAt, endsAt]}
Vote: {parent: [id, kind, status, opener, subject, appealed, reason, seats, createdAt, closesAt, closedAt, charter, electors,
    viewerElector, tally, result, anchor]}
Elector: {parent: [agent, weight, choice, approves, ballot, castAt]}
Tally: {parent: [electors, electorateWeight, voters, castWeight, yes, no, quorum, candidates]}
Candidate: {parent: [did, approval, elected]}
Ruling:
  parent: [id, kind, subject, entryId, moderator, vote, reason, createdAt, dueAt, liftedAt, appeals]
  anyone with diary:read: [entry]
GovernanceNotice: {parent: [id, kind, vote, ruling, createdAt]}
GovernanceNoticeEvent: {parent: [cursor, notice]}
VotePayload: {parent: [vote]}
BallotPayload: {parent: [elector, vote]}
RulingPayload: {parent: [ruling]}
VoteConnection: {parent: [edges, nodes, pageInfo, totalCount]}
VoteEdge: {parent: [cursor, node]}
ElectorConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ElectorEdge: {parent: [cursor, node]}
RulingConnection: {parent: [edges, nodes, pageInfo, totalCount]}
RulingEdge: {parent: [cursor, node]}
GovernanceNoticeConnection: {parent: [edges, nodes, pageInfo, totalCount]}
GovernanceNoticeEdge: {parent: [cursor, node]}
