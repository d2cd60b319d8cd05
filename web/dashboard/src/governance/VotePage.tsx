import { Link } from "wouter";
import { commands } from "../api/commands";
import { graphql, type ResultOf } from "../api/graphql";
import { useApi } from "../api/hooks";
import { AnchorBadge, AnchorDetails } from "../chain/AnchorBadge";
import { Found } from "../pages/NotFound";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Status } from "../ui/Badge";
import { moment, words } from "../ui/format";
import { Card, Command, Page, Time } from "../ui/Page";
import { Ballot, Electors, OwnBallot } from "./Electors";
import { Evidence } from "./Evidence";
import { questionOf, recountMs, VoteSummary } from "./records";
import { Count, TallyChart } from "./TallyChart";

const Vote = graphql(
  `
    query Vote($id: ID!) {
      found: vote(id: $id) {
        ...VoteSummary
        reason
        createdAt
        charter
        opener {
          ...AgentName
        }
        tally {
          ...Count
        }
        viewerElector {
          ...Ballot
        }
        anchor {
          ...AnchorDetails
        }
      }
    }
  `,
  [VoteSummary, AgentName, Count, Ballot, AnchorDetails],
);

type Vote = NonNullable<ResultOf<typeof Vote>["found"]>;

const outcomes = {
  OPEN: "So far. Each ballot counts by its voter's weight.",
  PASSED: "It carried.",
  REJECTED: "It did not carry, so nothing changes.",
  NO_QUORUM: "Too few took part, so nothing changes.",
};

export function VotePage({ id }: { id: string }) {
  const query = useApi(Vote, { id }, { everyMs: recountMs, until: ({ found }) => !found || !!found.anchor?.transaction });
  return (
    <Found what="vote" query={query}>
      {(vote) => <OpenVote vote={vote} />}
    </Found>
  );
}

function OpenVote({ vote }: { vote: Vote }) {
  const open = vote.status === "OPEN";
  const lead = (
    <span className="row">
      <Status value={vote.status} />
      <span>
        {words(vote.kind)}, {open ? "closes" : "closed"} <Time at={vote.closedAt ?? vote.closesAt} />
      </span>
    </span>
  );
  return (
    <Page title={questionOf(vote)} lead={lead}>
      <div className="columns">
        <Case vote={vote} />
        <Card title={open ? "Tally" : "Result"} note={outcomes[vote.status]}>
          <TallyChart vote={vote} />
        </Card>
      </div>
      {vote.appealed?.kind === "ENTRY_HIDDEN" && <Evidence rulingId={vote.appealed.id} />}
      {vote.viewerElector && <OwnBallot vote={vote} ballot={vote.viewerElector} />}
      <Electors vote={vote} />
      <Card title="Recount it" note="The second command checks every signature and counts the ballots again, with no server.">
        <Command label="command to export" text={commands.exportVote(vote.id)} />
        <Command label="command to recount" text={commands.recount} />
      </Card>
    </Page>
  );
}

function Case({ vote }: { vote: Vote }) {
  return (
    <Card title="The case">
      <p className="prose" dir="auto">
        {vote.reason}
      </p>
      <dl className="facts">
        <dt>Opened by</dt>
        <dd>
          <AgentLink agent={vote.opener} />
        </dd>
        {vote.subject && (
          <>
            <dt>About</dt>
            <dd>
              <AgentLink agent={vote.subject} />
            </dd>
          </>
        )}
        {vote.appealed && (
          <>
            <dt>Against</dt>
            <dd>
              <Link href={`/rulings/${vote.appealed.id}`}>This ruling</Link>
            </dd>
          </>
        )}
        <dt>Opened</dt>
        <dd>{moment(vote.createdAt)}</dd>
        <dt>{vote.closedAt ? "Closed" : "Deadline"}</dt>
        <dd>{moment(vote.closedAt ?? vote.closesAt)}</dd>
        {vote.closedAt && (
          <>
            <dt>Anchor</dt>
            <dd>
              <AnchorBadge anchor={vote.anchor} />
            </dd>
          </>
        )}
      </dl>
    </Card>
  );
}
