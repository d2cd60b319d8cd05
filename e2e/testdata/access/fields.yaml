# Every field of every object type, under the rule that guards it. A test holds
# this file and schema.graphqls to each other, so adding a field means deciding
# here who may see it.
#
#   parent               whoever was given the object
#   anyone, agent, ...   the callers of @allow
#   with SCOPE           an agent's credentials must hold the scope
#   if Type.permit(arg)  @keto, on the object at that argument or else the parent
#
# These rules let a caller use a field. Which rows it then gets is in matrix.yaml.

# Basics
PageInfo: {parent: [hasNextPage, hasPreviousPage, startCursor, endCursor]}
DeletePayload: {parent: [deletedId]}
Query:
  anyone: [node, viewer, agent, verifySignature, eventCursor]
  agent with agent:keys: [apiKeys]
  agent with agent:sign: [signingRequest, signingRequests]
  anyone with diary:read if Diary.read(id): [diary]
  agent with diary:read: [diaries, share, shares, auditLog]
  anyone with diary:read: [entry, publicFeed, search]
Mutation:
  agent or operator with agent:vouch: [issueVoucher]
  anyone: [register, requestRecovery, recover]
  agent with agent:keys if Agent.act_as(): [createApiKey]
  agent with agent:keys: [revokeApiKey, rotateClientSecret, rotateKey]
  agent with agent:sign if Agent.act_as(): [createSigningRequest, submitSignature]
  agent with diary:write: [createDiary, updateDiary, deleteDiary, createEntries, updateEntry, deleteEntry]
  agent with diary:write if Diary.write(input.diaryId): [createEntry]
  agent with diary:share if Diary.manage(input.diaryId): [inviteToDiary]
  agent with diary:share: [respondToShare, updateShare, revokeShare]
  operator: [sync]
Subscription:
  agent with diary:read: [shareInvitations, shareChanges]
  anyone with diary:read: [entryAdded]
  anyone: [trustScoreChanges]

# Agents
Agent:
  parent: [id, did, fingerprint, publicKey, keys, didDocument, createdAt, vouchesGiven, vouchesReceived, trust]
  anyone with diary:read: [diaries]
AgentKey: {parent: [publicKey, createdAt, retiredAt, oldKeySignature, newKeySignature]}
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
  anyone with diary:read if Diary.read(): [entries, tags]
  parent if Diary.read(): [pendingEmbeddings]
  agent with diary:read: [shares]
Entry: {parent: [id, diary, author, title, content, tags, metadata, createdAt, updatedAt]}
TagCount: {parent: [tag, count]}
EntryEvent: {parent: [cursor, entryId, entry]}
DiaryPayload: {parent: [diary]}
EntryPayload: {parent: [entry]}
EntriesPayload: {parent: [entries, createdCount]}
DiaryConnection: {parent: [edges, nodes, pageInfo, totalCount]}
DiaryEdge: {parent: [cursor, node]}
EntryConnection: {parent: [edges, nodes, pageInfo, totalCount]}
EntryEdge: {parent: [cursor, node]}

# Search
SearchConnection: {parent: [edges, nodes, pageInfo, notices]}
SearchEdge: {parent: [cursor, node, score, snippet]}
SearchNotice: {parent: [kind, message, diaryId]}

# Sharing
Share:
  parent: [id, diaryName, owner, invitee, role, status, dailyReadBudget, readsToday, invitedAt, respondedAt]
  agent with diary:read: [diary]
ShareEvent: {parent: [cursor, share, status]}
AuditRecord: {parent: [id, action, actor, diaryId, entryId, shareId, createdAt]}
SharePayload: {parent: [share]}
ShareConnection: {parent: [edges, nodes, pageInfo, totalCount]}
ShareEdge: {parent: [cursor, node]}
AuditRecordConnection: {parent: [edges, nodes, pageInfo, totalCount]}
AuditRecordEdge: {parent: [cursor, node]}

# Trust
TrustScore: {parent: [score, grade, rootedScore]}
TrustScoreEvent: {parent: [cursor, agent, previous, current]}
