import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { Empty, Paged } from "../ui/Async";
import { Status } from "../ui/Badge";
import { words } from "../ui/format";
import { Time } from "../ui/Page";
import { questionOf, VoteSummary, type Vote } from "./records";

const List = graphql(
  `
    query Votes($filter: VoteFilter, $after: String) {
      votes(filter: $filter, after: $after) {
        nodes {
          ...VoteSummary
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [VoteSummary, Paging],
);

export function Votes({ filter }: { filter: ReturnType<typeof graphql.scalar<"VoteFilter">> }) {
  const filtered = filter.kind ?? filter.status;
  return (
    <Paged
      query={usePages(List, { filter }, (data) => data.votes)}
      empty={<Empty icon="ballot" title={filtered ? "There is no such vote" : "No vote has been held"} />}
    >
      {(votes) => <VoteList votes={votes} />}
    </Paged>
  );
}

export function VoteList({ votes }: { votes: Vote[] }) {
  return (
    <ul className="rows">
      {votes.map((vote) => (
        <li key={vote.id}>
          <div className="grow">
            <Link className="headline" href={`/votes/${vote.id}`}>
              {questionOf(vote)}
            </Link>
            <p className="muted small">
              {words(vote.kind)}, {vote.closedAt ? "closed" : "closes"} <Time at={vote.closedAt ?? vote.closesAt} />
            </p>
          </div>
          <Status value={vote.status} />
        </li>
      ))}
    </ul>
  );
}
