import { graphql, type ResultOf } from "../api/graphql";
import { useViewer } from "../api/viewer";

/** An invitee sees only its own share, so the first is the one that counts. The operation must define $signedIn. */
export const Rights = graphql(`
  fragment Rights on Diary {
    owner {
      did
    }
    shares(first: 1) @include(if: $signedIn) {
      nodes {
        role
        status
        dailyReadBudget
      }
    }
  }
`);

/** Decides which buttons to offer. The server decides what they may do. */
export function useRights(diary: ResultOf<typeof Rights>) {
  const me = useViewer()?.did;
  const owns = diary.owner.did === me;
  const share = diary.shares?.nodes[0];
  const writes = owns || (me !== undefined && share?.status === "ACCEPTED" && share.role === "WRITER");
  return { me, owns, writes, capped: !owns && typeof share?.dailyReadBudget === "number" };
}
