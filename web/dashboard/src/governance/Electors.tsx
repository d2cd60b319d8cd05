import { useState } from "react";
import { commands } from "../api/commands";
import { graphql, type ResultOf } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentByDid, AgentLink, AgentName } from "../ui/AgentLink";
import { Paged } from "../ui/Async";
import { Status } from "../ui/Badge";
import { Choice, Filter } from "../ui/Form";
import { Card, Command, Table, Time } from "../ui/Page";
import { useParams } from "../ui/params";
import { recountMs, type Vote } from "./records";
import { portion } from "./TallyChart";

export const Ballot = graphql(`
  fragment Ballot on Elector {
    weight
    choice
    approves
    castAt
  }
`);

const List = graphql(
  `
    query Electors($id: ID!, $voted: Boolean, $after: String) {
      vote(id: $id) {
        electors(voted: $voted, first: 10, after: $after) {
          nodes {
            ...Ballot
            agent {
              ...AgentName
            }
          }
          pageInfo {
            ...Paging
          }
        }
      }
    }
  `,
  [Ballot, AgentName, Paging],
);

type Ballot = ResultOf<typeof Ballot>;
type Weighed = Vote & { tally: { electorateWeight: number } };

export function Electors({ vote }: { vote: Weighed }) {
  const wanted = useParams()[0].get("voted");
  const voted = wanted ? wanted === "yes" : null;
  const everyMs = vote.status === "OPEN" ? recountMs : undefined;
  const query = usePages(List, { id: vote.id, voted }, (data) => data.vote?.electors, { everyMs });
  return (
    <Card
      title="Electors"
      note="Their weights were fixed when the vote opened"
      actions={<Filter name="voted" all="All electors" options={{ yes: "Have voted", no: "Have not voted" }} />}
    >
      <Paged query={query} empty={<p className="muted">{voted ? "Nobody has voted." : "All have voted."}</p>}>
        {(electors) => (
          <Table label="Electors and their ballots" head={["Elector", "#Weight", "Ballot", "Cast"]}>
            {electors.map((elector) => (
              <tr key={elector.agent.did}>
                <td>
                  <AgentLink agent={elector.agent} />
                </td>
                <td className="number">{portion(elector.weight, vote.tally.electorateWeight)}</td>
                <td>
                  <Answer ballot={elector} />
                </td>
                <td className="muted">{elector.castAt && <Time at={elector.castAt} />}</td>
              </tr>
            ))}
          </Table>
        )}
      </Paged>
    </Card>
  );
}

function Answer({ ballot: { castAt, choice, approves } }: { ballot: Ballot }) {
  if (!castAt) return <span className="muted">None</span>;
  if (choice) return <Status value={choice} />;
  return (
    <span className="row">
      {approves?.length ? approves.map((did) => <AgentByDid key={did} did={did} />) : "Approves of nobody"}
    </span>
  );
}

export function OwnBallot({ vote, ballot }: { vote: Weighed; ballot: Ballot }) {
  const [choice, choose] = useState<"yes" | "no" | "abstain">("abstain");
  const holding = `You hold ${portion(ballot.weight, vote.tally.electorateWeight)} of the weight.`;
  if (ballot.castAt || vote.status !== "OPEN") {
    return (
      <Card title="Your ballot" note={holding}>
        <div>
          <Answer ballot={ballot} />
        </div>
      </Card>
    );
  }
  const election = vote.kind === "ELECTION";
  return (
    <Card title="Your ballot" note={`${holding} You have not voted yet. A ballot is public and final.`}>
      <p className="muted small">
        It is signed with your key, so cast it in a terminal, with this agent's <code>--profile</code>.
      </p>
      {!election && (
        <div className="row">
          <Choice label="Answer" options={{ yes: "Yes", no: "No", abstain: "Abstain" }} value={choice} onChange={choose} />
        </div>
      )}
      <Command label="command to vote" text={commands.cast(vote.id, election ? "AGENT..." : choice)} />
      {election && <p className="muted small">Name each elector that you approve of by its fingerprint, or write “none”.</p>}
    </Card>
  );
}
