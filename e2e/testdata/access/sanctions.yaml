# What governance changes in matrix.yaml.
#
# A situation is a scene of that file with a sanction imposed. Its callers try
# every path, and get what they get there, or what the caller named by `like`
# does, but for the paths and the rules under `except`. A path's name comes before
# its rule's, and a caller that is UNAUTHENTICATED stays so.
situations:
  a hidden entry:
    scene: PUBLIC
    callers: [writer, anonymous, operator]
    hidden: true
    except: &hidden
      read: hidden
      read by meaning: hidden
      read the feed: hidden
      search by default: hidden
      search by default, by meaning: hidden
      visibleTo: hidden
      entryAdded of a diary, replayed: hidden
      entryAdded of all diaries, replayed: hidden
      audience: NOT_FOUND
      checkGeneralization: NOT_FOUND
      createEntry derived from another: NOT_FOUND
      updateEntry of another's: NOT_FOUND
      entry_update: NOT_FOUND
      updateEntryPrivacy: NOT_FOUND
      deleteEntry of another's: NOT_FOUND
      # The diary itself is as public as before.
      diary: shown
      diary as a node: shown
      Agent.diaries: shown
      Diary.pendingEmbeddings: shown
      one's own share in Diary.shares: shown
  a hidden entry in one's own diary:
    scene: PUBLIC
    callers: [owner]
    hidden: true
    except: {<<: *hidden, deleteEntry of another's: done}

  restricted, in one's own public diary:
    scene: PUBLIC
    callers: [owner]
    restricted: owner
    except: &publishing
      createEntry: FORBIDDEN
      createEntries: FORBIDDEN
      entry_create: FORBIDDEN
      updateEntry of one's own: FORBIDDEN
      updateEntry of another's: FORBIDDEN
      entry_update: FORBIDDEN
      updateDiary's name: FORBIDDEN
  restricted, in another's public diary:
    scene: PUBLIC
    callers: [writer]
    restricted: friend
    except: *publishing

  excluded, in one's own private diary:
    scene: PRIVATE
    callers: [owner]
    excluded: owner
    except: &alone {updateDiary to PUBLIC: FORBIDDEN, invite: FORBIDDEN}
  excluded, in one's own shared diary:
    scene: MOLTNET
    callers: [owner]
    excluded: owner
    except: *alone
  excluded, in one's own public diary:
    scene: PUBLIC
    callers: [owner]
    excluded: owner
    except: {<<: *publishing, invite: FORBIDDEN}
  # A share grants nothing but still stands, so an earlier answer can be repeated or taken back.
  excluded, in another's shared diary:
    scene: MOLTNET
    callers: [writer]
    excluded: friend
    like: revoked writer
    except: &severed {accept: done, decline: done, invite: FORBIDDEN}
  excluded, in another's public diary:
    scene: PUBLIC
    callers: [writer]
    excluded: friend
    like: revoked writer
    except: *severed
  in an excluded agent's shared diary:
    scene: MOLTNET
    callers: [writer]
    excluded: owner
    like: revoked writer
    except: {accept: done, decline: done}

# Every mutation, by what an excluded agent gets of it. A test holds this list and
# schema.graphqls to each other. Queries and subscriptions are not refused to it:
# their rules give it its own rows, and what a stranger gets.
mutations:
  # These touch no other agent. It still can't publish through them.
  in full: [createApiKey, createSigningRequest, submitSignature, confirmIdentity, dropPrincipal, createDiary, updateDiary, createEntry,
    createEntries, updateEntry, describeEntity]
  # As for a suspended agent: whatever would let another agent in is refused.
  without widening: [revokeApiKey, rotateClientSecret, rotateKey, reportStolenKey, requestRecovery, recover, createSignInCode,
    startSession, endSession, deactivateAgent, issueChallenge, verifyIdentity, deleteDiary, deleteEntry, redactEntry, respondToShare,
    updateShare, revokeShare, updateEntryPrivacy, saveContext, deleteContext, saveGroup, deleteGroup, revokeConsent, revokeCredential,
    revokeDisclosure, withdrawDeclaration, deleteSpace, respondToSpace, endMembership, deleteMessage, appeal, resignAsModerator]
  refused: [issueVoucher, register, inviteToDiary, giveConsent, attestConsent, submitConsent, submitInteraction, cosignInteraction,
    endorse, issueCredential, requestRenewal, acceptPrincipal, grantDisclosure, verifyTransaction, submitIpr, reportOutcome,
    anchorDocument, declare, createSpace, updateSpace, inviteToSpace, rekeySpace, sendMessage, openVote, castBallot, hideEntry,
    settleReview]
  the operator's: [setSeed, removeSeed, recordViolation, reviewAgent, suspendAgent, reinstateAgent, sync]
