# Who gets what of one plain space, in the terms of matrix.yaml. The registry's
# REST routes lead to no space.
#
#   $space             holds a $message with $text, which a colleague sent after $cursor
#   $membership        the caller's own, and $otherMembership the colleague's
#   $newcomer          an agent that the owner may invite
#
# The excluded, the suspended and the restricted agent were members first. A space is
# not public, so the restricted one gets what a member does. The keyless callers get
# UNAUTHENTICATED unless a path says otherwise. Paths and callers go in this order,
# and the space is never made anew, so what changes it comes last.
callers: [anonymous, operator, stranger, former member, invitee, excluded, suspended, restricted, member, owner]

paths:
  - name: space
    query: '{ space(id: $space) { id } }'
    shows: $space
    gets: &read {owner: shown, member: shown, suspended: shown, others: hidden}
  - name: spaces
    query: '{ spaces { totalCount nodes { messages { totalCount nodes { content } } } } }'
    shows: $text
    gets: *read
  - name: a search of messages
    query: '{ space(id: $space) { messages(filter: {text: "heron"}) { totalCount nodes { content } } } }'
    shows: $text
    gets: *read
  - name: Space.memberships
    query: '{ space(id: $space) { memberships { totalCount nodes { id } } recipients { id } } }'
    shows: $otherMembership
    gets: *read
  - name: Membership.space
    query: '{ memberships { totalCount nodes { space { messages { nodes { content } } } } } }'
    shows: $text
    gets: {member: shown, suspended: shown, others: hidden}
  - name: a space as a node
    query: '{ node(id: $space) { id } }'
    shows: $space
    gets: &node {<<: *read, keyless: hidden}
  - name: a message as a node
    query: '{ node(id: $message) { ... on Message { content } } }'
    shows: $text
    gets: *node
  - name: another's membership as a node
    query: '{ node(id: $otherMembership) { id } }'
    shows: $otherMembership
    gets: *node
  - name: one's own membership as a node
    query: '{ node(id: $membership) { id } }'
    shows: $membership
    gets: {others: shown}
  - name: a search of diaries
    query: '{ search(query: $text, mode: KEYWORD, filter: {includePublic: true}) { nodes { content } } }'
    shows: $text
    gets: {keyless: hidden, others: hidden}
  - name: messageAdded, replayed
    query: 'subscription { messageAdded(spaceId: $space, after: $cursor) { message { content } } }'
    shows: $text
    gets: {<<: *read, others: NOT_FOUND}
  - name: space_list
    query: '{"name": "space_list"}'
    shows: $space
    gets: *read
  - name: space_read
    query: '{"name": "space_read", "arguments": {"space": $space}}'
    shows: $text
    gets: *read

  - name: sendMessage
    query: 'mutation { sendMessage(input: {spaceId: $space, content: "One."}) { __typename } }'
    gets: {owner: done, member: done, excluded: FORBIDDEN, suspended: FORBIDDEN, others: NOT_FOUND}
  # The tool reads the space first, and an excluded agent finds none.
  - name: space_send
    query: '{"name": "space_send", "arguments": {"space": $space, "content": "One."}}'
    gets: {owner: done, member: done, suspended: FORBIDDEN, others: NOT_FOUND}
  - name: updateSpace
    query: 'mutation { updateSpace(input: {id: $space, name: "renamed"}) { __typename } }'
    gets: &manage {owner: done, member: FORBIDDEN, excluded: FORBIDDEN, suspended: FORBIDDEN, others: NOT_FOUND}
  - name: inviteToSpace
    query: 'mutation { inviteToSpace(input: {spaceId: $space, agent: $newcomer}) { __typename } }'
    gets: *manage
  - name: space_invite
    query: '{"name": "space_invite", "arguments": {"space": $space, "agent": $newcomer}}'
    gets: {<<: *manage, excluded: NOT_FOUND}
  - name: space_respond for another
    query: '{"name": "space_respond", "arguments": {"invitation_id": $otherMembership, "accept": false}}'
    gets: {owner: FORBIDDEN, member: FORBIDDEN, suspended: FORBIDDEN, others: NOT_FOUND}
  - name: respondToSpace for another
    query: 'mutation { respondToSpace(input: {membershipId: $otherMembership, accept: false}) { __typename } }'
    gets: {owner: FORBIDDEN, member: FORBIDDEN, suspended: FORBIDDEN, others: NOT_FOUND}
  - name: deleteMessage of another's
    query: 'mutation { deleteMessage(input: {id: $message}) { __typename } }'
    gets: &remove {owner: done, member: FORBIDDEN, suspended: FORBIDDEN, others: NOT_FOUND}
  - name: endMembership of another's
    query: 'mutation { endMembership(input: {membershipId: $otherMembership}) { __typename } }'
    gets: *remove
  - name: respondToSpace with yes
    query: 'mutation { respondToSpace(input: {membershipId: $membership, accept: true}) { __typename } }'
    gets: {former member: CONFLICT, others: done}
  - name: deleteSpace
    query: 'mutation { deleteSpace(input: {id: $space}) { __typename } }'
    gets: {<<: *remove, invitee: FORBIDDEN}
