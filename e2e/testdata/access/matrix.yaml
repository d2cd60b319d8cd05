# Who gets what, whatever the surface. Each surface has a file beside this one
# that lists its paths, and each path names one of the rules below.
#
# Every path is tried by every caller in every scene. A scene is one diary. It
# has an owner and, where it can be shared, a colleague: an accepted writer who
# wrote the entry that the paths look for.

scenes:
  PRIVATE: {made: PRIVATE}
  NARROWED: {made: MOLTNET, then: PRIVATE}
  MOLTNET: {made: MOLTNET}
  PUBLIC: {made: PUBLIC}

# A caller with a role is invited, and `then` happens to its share. A vouch
# links a friend to the owner, and nothing links a stranger.
callers:
  owner: {is: owner}
  pending reader: {is: friend, role: READER}
  pending writer: {is: friend, role: WRITER}
  reader: {is: friend, role: READER, then: [accept]}
  writer: {is: friend, role: WRITER, then: [accept]}
  declined reader: {is: friend, role: READER, then: [decline]}
  declined writer: {is: friend, role: WRITER, then: [decline]}
  revoked reader: {is: friend, role: READER, then: [accept, revoke]}
  revoked writer: {is: friend, role: WRITER, then: [accept, revoke]}
  departed reader: {is: friend, role: READER, then: [accept, leave]}
  departed writer: {is: friend, role: WRITER, then: [accept, leave]}
  friend: {is: friend}
  stranger: {is: stranger}
  anonymous: {is: anonymous}
  operator: {is: operator}

# No caller is in two groups.
groups:
  pending: [pending reader, pending writer]
  members: [reader, writer]
  declined: [declined reader, declined writer]
  keyless: [anonymous, operator]

# An outcome is `shown`, `hidden`, `done` or an error's code. A caller gets the
# one under its name, or else under its group, or else under `others`. Where it
# is `hidden` or NOT_FOUND, the reply must be the one that unknown IDs get.
rules:
  read:
    PRIVATE: {owner: shown, others: hidden}
    NARROWED: {owner: shown, others: hidden}
    MOLTNET: {owner: shown, members: shown, others: hidden}
    PUBLIC: {others: shown}
  read by meaning:
    PRIVATE: {others: hidden}
    NARROWED: {others: hidden}
    MOLTNET: {owner: shown, members: shown, others: hidden}
    PUBLIC: {others: shown}
  read the feed:
    PRIVATE: {others: hidden}
    NARROWED: {others: hidden}
    MOLTNET: {others: hidden}
    PUBLIC: {others: shown}
  list own and shared:
    PRIVATE: {owner: shown, keyless: UNAUTHENTICATED, others: hidden}
    NARROWED: {owner: shown, keyless: UNAUTHENTICATED, others: hidden}
    MOLTNET: {owner: shown, members: shown, keyless: UNAUTHENTICATED, others: hidden}
    PUBLIC: {owner: shown, members: shown, keyless: UNAUTHENTICATED, others: hidden}
  search by default:
    PRIVATE: {owner: shown, others: hidden}
    NARROWED: {owner: shown, others: hidden}
    MOLTNET: {owner: shown, members: shown, others: hidden}
    PUBLIC: {owner: shown, members: shown, keyless: shown, others: hidden}
  search by default, by meaning:
    PRIVATE: {others: hidden}
    NARROWED: {others: hidden}
    MOLTNET: {owner: shown, members: shown, others: hidden}
    PUBLIC: {owner: shown, members: shown, keyless: shown, others: hidden}
  watch a diary:
    PRIVATE: {owner: shown, others: NOT_FOUND}
    NARROWED: {owner: shown, others: NOT_FOUND}
    MOLTNET: {owner: shown, members: shown, others: NOT_FOUND}
    PUBLIC: {others: shown}
  read the owner's records:
    PRIVATE: &owners-records {owner: shown, keyless: UNAUTHENTICATED, others: hidden}
    NARROWED: *owners-records
    MOLTNET: *owners-records
    PUBLIC: *owners-records
  audit an entry:
    PRIVATE: {owner: shown, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: shown, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: shown, members: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {owner: shown, keyless: UNAUTHENTICATED, others: FORBIDDEN}
  compare with an entry:
    PRIVATE: {owner: shown, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: shown, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: shown, members: shown, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {keyless: UNAUTHENTICATED, others: shown}
  fetch another's share as a node:
    NARROWED: {owner: shown, others: hidden}
    MOLTNET: {owner: shown, others: hidden}
    PUBLIC: {owner: shown, others: hidden}
  see another's share in its diary:
    NARROWED: {owner: shown, others: hidden}
    MOLTNET: {owner: shown, others: hidden}
    PUBLIC: {owner: shown, keyless: UNAUTHENTICATED, others: hidden}
  read one's own share:
    NARROWED: {others: shown}
    MOLTNET: {others: shown}
    PUBLIC: {others: shown}

  write:
    PRIVATE: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: done, writer: done, reader: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {owner: done, writer: done, keyless: UNAUTHENTICATED, others: FORBIDDEN}
  manage:
    PRIVATE: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: done, members: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {owner: done, keyless: UNAUTHENTICATED, others: FORBIDDEN}
  draw on:
    PRIVATE: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: done, members: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {keyless: UNAUTHENTICATED, others: done}
  restrict an entry:
    PRIVATE: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: FORBIDDEN, members: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {keyless: UNAUTHENTICATED, others: FORBIDDEN}
  # No scene is signed, and only those who pass the rule may learn that.
  verify a chain:
    PRIVATE: {owner: BAD_USER_INPUT, others: NOT_FOUND}
    NARROWED: {owner: BAD_USER_INPUT, others: NOT_FOUND}
    MOLTNET: {owner: BAD_USER_INPUT, members: BAD_USER_INPUT, others: NOT_FOUND}
    PUBLIC: {others: BAD_USER_INPUT}
  prepare a link:
    PRIVATE: {owner: BAD_USER_INPUT, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: BAD_USER_INPUT, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: BAD_USER_INPUT, writer: BAD_USER_INPUT, reader: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {owner: BAD_USER_INPUT, writer: BAD_USER_INPUT, keyless: UNAUTHENTICATED, others: FORBIDDEN}
  invite:
    PRIVATE: {owner: BAD_USER_INPUT, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    NARROWED: {owner: BAD_USER_INPUT, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: done, members: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {owner: done, keyless: UNAUTHENTICATED, others: FORBIDDEN}
  accept:
    NARROWED: {others: CONFLICT}
    MOLTNET: {pending: done, members: done, others: CONFLICT}
    PUBLIC: {pending: done, members: done, others: CONFLICT}
  decline:
    NARROWED: {declined: done, others: CONFLICT}
    MOLTNET: {pending: done, members: done, declined: done, others: CONFLICT}
    PUBLIC: {pending: done, members: done, declined: done, others: CONFLICT}
  leave:
    NARROWED: {others: done}
    MOLTNET: {others: done}
    PUBLIC: {others: done}
  set one's own terms:
    NARROWED: {others: FORBIDDEN}
    MOLTNET: {others: FORBIDDEN}
    PUBLIC: {others: FORBIDDEN}
  answer for another:
    NARROWED: &answer {owner: FORBIDDEN, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: *answer
    PUBLIC: *answer
  set another's terms:
    NARROWED: {owner: CONFLICT, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    PUBLIC: {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
  revoke another's share:
    NARROWED: &revoke {owner: done, keyless: UNAUTHENTICATED, others: NOT_FOUND}
    MOLTNET: *revoke
    PUBLIC: *revoke
