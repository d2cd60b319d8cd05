import { graphql } from "../api/graphql";
import { refresh, useApi } from "../api/hooks";
import { useLive } from "../api/live";
import { useViewer } from "../api/viewer";
import { AgentName, nameOf } from "../ui/AgentLink";
import { Count } from "../ui/Count";
import { toast } from "../ui/Toasts";

const Waiting = graphql(`
  query Waiting {
    shares(filter: { incoming: true, status: PENDING }, first: 0) {
      totalCount
    }
  }
`);

const ShareChanges = graphql(
  `
    subscription ShareChanges($after: String) {
      event: shareChanges(after: $after) {
        cursor
        status
        share {
          diaryName
          owner {
            ...AgentName
          }
        }
      }
    }
  `,
  [AgentName],
);

/** Counts the invitations that wait. It is on every page, so it also keeps each in step with changes to shares. */
export function InvitationCount() {
  const me = useViewer()?.did;
  const waiting = useApi(Waiting, {}).data?.shares.totalCount;
  useLive(ShareChanges, {}, ({ status, share }) => {
    const incoming = share.owner.did !== me;
    if (incoming && status === "PENDING") toast(`${nameOf(share.owner)} invites you to “${share.diaryName}”.`);
    // Losing a share must take its entries off the screen, whichever page shows them.
    if (incoming && (status === "REVOKED" || status === "DECLINED")) void refresh();
    else void refresh("Waiting", "Shares", "DiaryShares", "Diaries", "Diary", "Audience");
  });
  return <Count waiting={waiting} />;
}
