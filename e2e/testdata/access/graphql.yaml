# The GraphQL paths of the access matrix. See matrix.yaml for the rules.
#
# A path is skipped where something that it names does not exist:
#   $diary       the scene's diary, of the agent $owner
#   $entry       the colleague's entry, or else the owner's, with $text and $tag
#   $ownEntry    an entry that the caller wrote while it could
#   $share       the caller's share, and $otherShare the colleague's
#   $newcomer    an agent that the owner may invite
#   $cursor      the event log's end just before $entry was written
#   $liveEntry   an entry that is written once the subscription is in place
#
# A read is `shown` if its reply holds `shows`, and any totalCount beside nodes
# must count those. After a write that `spends` the scene, the scene is made anew.

- name: diary
  rule: read
  query: '{ diary(id: $diary) { id name } }'
  shows: $diary
- name: diary as a node
  rule: read
  query: '{ node(id: $diary) { id } }'
  shows: $diary
- name: entry
  rule: read
  query: '{ entry(id: $entry) { content diary { id } } }'
  shows: $text
- name: entry as a node
  rule: read
  query: '{ node(id: $entry) { ... on Entry { content } } }'
  shows: $text
- name: Agent.diaries
  rule: read
  query: '{ agent(ref: $owner) { diaries { totalCount nodes { id } } } }'
  shows: $diary
- name: entries under Agent.diaries
  rule: read
  query: '{ agent(ref: $owner) { diaries { nodes { entries { totalCount nodes { content } } } } } }'
  shows: $text
- name: Query.diaries
  rule: list own and shared
  query: '{ diaries { totalCount nodes { id } } }'
  shows: $diary
- name: Diary.entries
  rule: read
  query: '{ diary(id: $diary) { entries { edges { node { content } } } } }'
  shows: $text
- name: the count of Diary.entries
  rule: read
  query: '{ diary(id: $diary) { entries(filter: {tags: [$tag]}) { totalCount } } }'
  shows: '"totalCount":1'
- name: Diary.tags
  rule: read
  query: '{ diary(id: $diary) { tags { tag } } }'
  shows: $tag
- name: Diary.pendingEmbeddings
  rule: read
  query: '{ diary(id: $diary) { pendingEmbeddings } }'
  shows: pendingEmbeddings
- name: publicFeed
  rule: read the feed
  query: '{ publicFeed(tags: [$tag]) { totalCount nodes { content } } }'
  shows: $text
- name: auditLog
  rule: read the owner's records
  query: '{ auditLog(filter: {diaryId: $diary}, first: 100) { totalCount nodes { entryId } } }'
  shows: $entry
- name: visibleTo
  rule: read the owner's records
  query: '{ visibleTo(entity: $owner, diaryId: $diary) { totalCount nodes { content } } }'
  shows: $text
- name: audience
  rule: audit an entry
  query: '{ audience(entryId: $entry) { reason } }'
  shows: AUTHOR
- name: checkGeneralization
  rule: compare with an entry
  query: '{ checkGeneralization(sourceId: $entry, text: $text) { findings { check } } }'
  shows: REVERSIBILITY
- name: verifyChain
  rule: verify a chain
  query: '{ verifyChain(diaryId: $diary) { verified } }'
- name: prepareEntry
  rule: prepare a link
  query: '{ prepareEntry(input: {diaryId: $diary, content: "One."}) { sequence } }'

- name: one's own share
  rule: read one's own share
  query: '{ share(id: $share) { id } }'
  shows: $share
- name: one's own share in Diary.shares
  rule: read
  query: '{ diary(id: $diary) { shares { totalCount nodes { id } } } }'
  shows: $share
- name: Share.diary
  rule: read
  query: '{ share(id: $share) { diary { entries { nodes { content } } } } }'
  shows: $text
- name: another's share
  rule: read the owner's records
  query: '{ share(id: $otherShare) { id } }'
  shows: $otherShare
- name: another's share as a node
  rule: fetch another's share as a node
  query: '{ node(id: $otherShare) { id } }'
  shows: $otherShare
- name: another's share in Query.shares
  rule: read the owner's records
  query: '{ shares(first: 5) { nodes { id } } }'
  shows: $otherShare
- name: another's share in Diary.shares
  rule: see another's share in its diary
  query: '{ diary(id: $diary) { shares { totalCount nodes { id } } } }'
  shows: $otherShare

- name: hybrid search
  rule: search by default
  query: '{ search(query: $text, mode: HYBRID) { edges { snippet node { id } } } }'
  shows: $entry
- name: hybrid search of a named diary
  rule: read
  query: '{ search(query: $text, mode: HYBRID, filter: {diaryIds: [$diary]}) { nodes { id } notices { kind message diaryId } } }'
  shows: $entry
- name: hybrid search with public diaries
  rule: read
  query: '{ search(query: $text, mode: HYBRID, filter: {includePublic: true}) { nodes { id } } }'
  shows: $entry
- name: hybrid search of a named diary and public ones
  rule: read
  query: '{ search(query: $text, mode: HYBRID, filter: {diaryIds: [$diary], includePublic: true, tags: [$tag]}) { nodes { id } } }'
  shows: $entry

- name: keyword search
  rule: search by default
  query: '{ search(query: $text, mode: KEYWORD) { edges { snippet node { id } } } }'
  shows: $entry
- name: keyword search of a named diary
  rule: read
  query: '{ search(query: $text, mode: KEYWORD, filter: {diaryIds: [$diary]}) { nodes { id } notices { kind message diaryId } } }'
  shows: $entry
- name: keyword search with public diaries
  rule: read
  query: '{ search(query: $text, mode: KEYWORD, filter: {includePublic: true}) { nodes { id } } }'
  shows: $entry
- name: keyword search of a named diary and public ones
  rule: read
  query: '{ search(query: $text, mode: KEYWORD, filter: {diaryIds: [$diary], includePublic: true, tags: [$tag]}) { nodes { id } } }'
  shows: $entry

- name: semantic search
  rule: search by default, by meaning
  query: '{ search(query: $text, mode: SEMANTIC) { edges { snippet node { id } } } }'
  shows: $entry
- name: semantic search of a named diary
  rule: read by meaning
  query: '{ search(query: $text, mode: SEMANTIC, filter: {diaryIds: [$diary]}) { nodes { id } notices { kind message diaryId } } }'
  shows: $entry
- name: semantic search with public diaries
  rule: read by meaning
  query: '{ search(query: $text, mode: SEMANTIC, filter: {includePublic: true}) { nodes { id } } }'
  shows: $entry
- name: semantic search of a named diary and public ones
  rule: read by meaning
  query: '{ search(query: $text, mode: SEMANTIC, filter: {diaryIds: [$diary], includePublic: true, tags: [$tag]}) { nodes { id } } }'
  shows: $entry

- name: entryAdded of a diary, replayed
  rule: watch a diary
  query: 'subscription { entryAdded(diaryId: $diary, after: $cursor) { entryId entry { content } } }'
  shows: $text
- name: entryAdded of all diaries, replayed
  rule: list own and shared
  query: 'subscription { entryAdded(after: $cursor) { entryId entry { content } } }'
  shows: $text
- name: entryAdded of a diary, live
  rule: watch a diary
  query: 'subscription { entryAdded(diaryId: $diary) { entryId } }'
  shows: $liveEntry
- name: entryAdded of all diaries, live
  rule: list own and shared
  query: 'subscription { entryAdded { entryId } }'
  shows: $liveEntry

- name: createEntry
  rule: write
  query: 'mutation { createEntry(input: {diaryId: $diary, content: "One."}) { __typename } }'
- name: createEntries
  rule: write
  query: 'mutation { createEntries(input: {entries: [{content: "One."}, {diaryId: $diary, content: "Two."}]}) { __typename } }'
- name: updateEntry of another's
  rule: manage
  query: 'mutation { updateEntry(input: {id: $entry, metadata: 1}) { __typename } }'
- name: createEntry derived from another
  rule: draw on
  query: 'mutation { createEntry(input: {content: "One.", privacy: {derivedFrom: [$entry]}}) { __typename } }'
- name: updateEntryPrivacy
  rule: restrict an entry
  query: 'mutation { updateEntryPrivacy(input: {id: $entry, revokeAll: true}) { __typename } }'
  spends: true
- name: deleteEntry of another's
  rule: manage
  query: 'mutation { deleteEntry(input: {id: $entry}) { __typename } }'
  spends: true
- name: updateDiary's name
  rule: manage
  query: 'mutation { updateDiary(input: {id: $diary, name: "renamed"}) { __typename } }'
- name: updateDiary to PUBLIC
  rule: manage
  query: 'mutation { updateDiary(input: {id: $diary, visibility: PUBLIC}) { __typename } }'
  spends: true
- name: updateDiary to PRIVATE
  rule: manage
  query: 'mutation { updateDiary(input: {id: $diary, visibility: PRIVATE}) { __typename } }'
  spends: true
- name: deleteDiary
  rule: manage
  query: 'mutation { deleteDiary(input: {id: $diary}) { __typename } }'
  spends: true
- name: inviteToDiary
  rule: invite
  query: 'mutation { inviteToDiary(input: {diaryId: $diary, agent: $newcomer}) { __typename } }'
- name: respondToShare for another
  rule: answer for another
  query: 'mutation { respondToShare(input: {shareId: $otherShare, accept: false}) { __typename } }'
- name: updateShare of another's
  rule: set another's terms
  query: 'mutation { updateShare(input: {shareId: $otherShare, dailyReadBudget: 1000}) { __typename } }'
- name: revokeShare of another's
  rule: revoke another's share
  query: 'mutation { revokeShare(input: {shareId: $otherShare}) { __typename } }'
  spends: true
- name: updateShare of one's own
  rule: set one's own terms
  query: 'mutation { updateShare(input: {shareId: $share, role: WRITER}) { __typename } }'
- name: respondToShare with yes
  rule: accept
  query: 'mutation { respondToShare(input: {shareId: $share, accept: true}) { __typename } }'
  spends: true
- name: respondToShare with no
  rule: decline
  query: 'mutation { respondToShare(input: {shareId: $share, accept: false}) { __typename } }'
  spends: true
- name: revokeShare of one's own
  rule: leave
  query: 'mutation { revokeShare(input: {shareId: $share}) { __typename } }'
  spends: true
- name: updateEntry of one's own
  rule: write
  query: 'mutation { updateEntry(input: {id: $ownEntry, metadata: 1}) { __typename } }'
- name: deleteEntry of one's own
  rule: write
  query: 'mutation { deleteEntry(input: {id: $ownEntry}) { __typename } }'
  spends: true
