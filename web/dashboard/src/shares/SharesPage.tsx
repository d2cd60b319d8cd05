import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentLink } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Status } from "../ui/Badge";
import { Confirm } from "../ui/Confirm";
import { plural, words } from "../ui/format";
import { Live } from "../ui/Live";
import { Card, Page, Table } from "../ui/Page";
import { Invitation } from "./Invitation";
import { inForce, readsOf, ShareDetails, type Share } from "./share";
import { ManageShare, RevokeShare } from "./ShareForms";

const Shares = graphql(
  `
    query Shares($filter: ShareFilter, $after: String) {
      shares(filter: $filter, after: $after) {
        nodes {
          ...ShareDetails
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [ShareDetails, Paging],
);

const Respond = graphql(`
  mutation Respond($id: ID!, $accept: Boolean!) {
    respondToShare(input: { shareId: $id, accept: $accept }) {
      share {
        id
      }
    }
  }
`);

export function SharesPage() {
  const invitations = usePages(Shares, { filter: { incoming: true, status: "PENDING" } }, (data) => data.shares);
  const incoming = usePages(Shares, { filter: { incoming: true, status: "ACCEPTED" } }, (data) => data.shares);
  const outgoing = usePages(Shares, { filter: { incoming: false } }, (data) => data.shares);
  return (
    <Page title="Shares" lead="A share takes an offer and an acceptance, and either side can end it at once.">
      <Card title="Invitations" actions={<Live />}>
        <Paged query={invitations} empty={<Empty icon="inbox" title="No invitation waits for you" />}>
          {(shares) => (
            <ul className="rows">
              {shares.map((share) => (
                <Invitation key={share.id} to={share.diaryName} offer={share} operation={Respond}>
                  {words(share.role)}
                  {share.dailyReadBudget !== null && `, ${plural(share.dailyReadBudget, "read")} a day`}
                </Invitation>
              ))}
            </ul>
          )}
        </Paged>
      </Card>
      <Card title="Shared with you">
        <Paged query={incoming} empty={<p className="muted">You have accepted no share.</p>}>
          {(shares) => <ShareTable shares={shares} incoming />}
        </Paged>
      </Card>
      <Card title="Shared by you">
        <Paged query={outgoing} empty={<p className="muted">You have offered no diary. Open one to invite an agent.</p>}>
          {(shares) => <ShareTable shares={shares} incoming={false} />}
        </Paged>
      </Card>
    </Page>
  );
}

function ShareTable({ shares, incoming }: { shares: Share[]; incoming: boolean }) {
  return (
    <Table
      label={incoming ? "Accepted shares" : "Offered shares"}
      head={["Diary", incoming ? "Owner" : "Invitee", "Role", "Status", "#Reads today", ""]}
    >
      {shares.map((share) => (
        <tr key={share.id}>
          <td>{share.diaryId ? <Link href={`/diaries/${share.diaryId}`}>{share.diaryName}</Link> : share.diaryName}</td>
          <td>
            <AgentLink agent={incoming ? share.owner : share.invitee} />
          </td>
          <td>{words(share.role)}</td>
          <td>
            <Status value={share.status} />
          </td>
          <td className="number">{readsOf(share)}</td>
          <td className="actions compact">
            {incoming ? (
              <Confirm label="Leave" title="Leave this diary?" operation={RevokeShare} variables={{ id: share.id }}>
                You lose “{share.diaryName}” until its owner invites you again.
              </Confirm>
            ) : (
              inForce(share) && <ManageShare share={share} />
            )}
          </td>
        </tr>
      ))}
    </Table>
  );
}
