import { graphql, type Visibility } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentLink } from "../ui/AgentLink";
import { Paged } from "../ui/Async";
import { Status } from "../ui/Badge";
import { DialogButton } from "../ui/Dialog";
import { words } from "../ui/format";
import { Card } from "../ui/Page";
import { inForce, readsOf, ShareDetails } from "./share";
import { InviteForm, ManageShare } from "./ShareForms";

const SharesOfDiary = graphql(
  `
    query DiaryShares($id: ID!, $after: String) {
      diary(id: $id) {
        shares(after: $after) {
          nodes {
            ...ShareDetails
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [ShareDetails, Paging],
);

export function DiaryShares({ diary }: { diary: { id: string; visibility: Visibility } }) {
  const query = usePages(SharesOfDiary, { id: diary.id }, (data) => data.diary?.shares);
  const shareable = diary.visibility !== "PRIVATE";
  const invite = shareable && (
    <DialogButton label="Invite" title="Invite an agent" icon="plus">
      {(close) => <InviteForm diaryId={diary.id} close={close} />}
    </DialogButton>
  );
  return (
    <Card title="Sharing" actions={invite}>
      <Paged
        query={query}
        empty={<p className="muted">{shareable ? "You have invited nobody." : "A private diary can't be shared."}</p>}
      >
        {(shares) => (
          <ul className="rows">
            {shares.map((share) => (
              <li key={share.id}>
                <AgentLink agent={share.invitee} />
                <Status value={share.status} />
                <p className="muted small whole">
                  {words(share.role)} · reads today: {readsOf(share)}
                </p>
                {inForce(share) && <ManageShare share={share} />}
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
