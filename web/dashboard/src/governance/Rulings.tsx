import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { Empty, Paged } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { Card, Time } from "../ui/Page";
import { headlineOf, RulingSummary, type Ruling } from "./records";
import { Votes } from "./Votes";

const List = graphql(
  `
    query Rulings($filter: RulingFilter, $after: String) {
      rulings(filter: $filter, after: $after) {
        nodes {
          ...RulingSummary
          reason
          appeals(first: 1) {
            nodes {
              status
            }
          }
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [RulingSummary, Paging],
);

export function Rulings({ filter }: { filter: ReturnType<typeof graphql.scalar<"RulingFilter">> }) {
  return (
    <Paged
      query={usePages(List, { filter }, (data) => data.rulings)}
      empty={<Empty icon="scales" title={filter.kind ? "There is no such ruling" : "Nothing has been ruled"} />}
    >
      {(rulings) => (
        <ul className="rows">
          {rulings.map((ruling) => (
            <li key={ruling.id}>
              <div className="grow">
                <Link className="headline" href={`/rulings/${ruling.id}`}>
                  {headlineOf(ruling)}
                </Link>
                <p className="muted small clipped">
                  <Time at={ruling.createdAt} /> · <bdi>{ruling.reason}</bdi>
                </p>
              </div>
              <Force ruling={ruling} appealed={ruling.appeals.nodes[0]?.status === "OPEN"} />
            </li>
          ))}
        </ul>
      )}
    </Paged>
  );
}

export function Force({ ruling, appealed }: { ruling: Ruling; appealed: boolean }) {
  if (ruling.liftedAt) return <Badge tone="good">Lifted</Badge>;
  return appealed ? <Badge tone="warn">Under appeal</Badge> : <Badge>In force</Badge>;
}

/** The tab of an agent's page. */
export function RulingsAbout({ did }: { did: string }) {
  return (
    <>
      <Card title="Rulings about it">
        <Rulings filter={{ subject: did }} />
      </Card>
      <Card title="Votes about it">
        <Votes filter={{ subject: did }} />
      </Card>
    </>
  );
}
