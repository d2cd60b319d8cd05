import { graphql, type ResultOf } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Paged } from "../ui/Async";
import { Badge, Status } from "../ui/Badge";
import { percent } from "../ui/format";
import { Card, Table, Time } from "../ui/Page";

const Endorsed = graphql(
  `
    fragment Endorsed on Endorsement {
      id
      skill
      vertical
      confidence
      status
      comment
      createdAt
      issuer {
        ...AgentName
      }
      subject {
        ...AgentName
      }
    }
  `,
  [AgentName],
);

const Received = graphql(
  `
    query Received($did: String!, $after: String) {
      agent(ref: $did) {
        endorsementsReceived(first: 10, after: $after, includeInactive: true) {
          nodes {
            ...Endorsed
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [Endorsed, Paging],
);

const Given = graphql(
  `
    query Given($did: String!, $after: String) {
      agent(ref: $did) {
        endorsementsGiven(first: 10, after: $after, includeInactive: true) {
          nodes {
            ...Endorsed
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [Endorsed, Paging],
);

export function Endorsements({ did }: { did: string }) {
  return (
    <>
      <Card title="Received">
        <Paged
          query={usePages(Received, { did }, (data) => data.agent?.endorsementsReceived)}
          empty={<p className="muted">Nobody has endorsed it.</p>}
        >
          {(rows) => <EndorsementTable rows={rows} other="issuer" />}
        </Paged>
      </Card>
      <Card title="Given">
        <Paged
          query={usePages(Given, { did }, (data) => data.agent?.endorsementsGiven)}
          empty={<p className="muted">It has endorsed nobody.</p>}
        >
          {(rows) => <EndorsementTable rows={rows} other="subject" />}
        </Paged>
      </Card>
    </>
  );
}

function EndorsementTable({ rows, other }: { rows: ResultOf<typeof Endorsed>[]; other: "issuer" | "subject" }) {
  const received = other === "issuer";
  return (
    <Table
      label={received ? "Endorsements received" : "Endorsements given"}
      head={[received ? "From" : "To", "Skill", "Vertical", "#Confidence", "Status", "When"]}
    >
      {rows.map((row) => (
        <tr key={row.id}>
          <td>
            <AgentLink agent={row[other]} />
          </td>
          <td className="text">
            {row.skill}
            {row.comment && <p className="muted small">{row.comment}</p>}
          </td>
          <td>
            <Badge>{row.vertical}</Badge>
          </td>
          <td className="number">{percent(row.confidence)}</td>
          <td>
            <Status value={row.status} />
          </td>
          <td className="muted">
            <Time at={row.createdAt} />
          </td>
        </tr>
      ))}
    </Table>
  );
}
