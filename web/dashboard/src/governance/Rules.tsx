import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { useViewer } from "../api/viewer";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Async } from "../ui/Async";
import { Confirm } from "../ui/Confirm";
import { period, plural } from "../ui/format";
import { Card, Time } from "../ui/Page";

const Governance = graphql(
  `
    query Rules {
      governance {
        votePeriodSeconds
        quorumWeight
        quorumVoters
        majority
        exclusionShare
        moderatorSeats
        moderatorTermSeconds
        moderators {
          endsAt
          vote {
            id
          }
          agent {
            ...AgentName
          }
        }
      }
    }
  `,
  [AgentName],
);

const Resign = graphql(`
  mutation Resign {
    resignAsModerator {
      agent {
        did
      }
    }
  }
`);

export function Rules() {
  const query = useApi(Governance, {});
  const me = useViewer()?.did;
  return (
    <>
      <Card title="Moderators" note="They can hide a public entry and settle a review, open to appeal.">
        <Async query={query}>
          {({ governance: { moderators } }) =>
            moderators.length === 0 ? (
              <p className="muted">None sits now.</p>
            ) : (
              <ul className="rows">
                {moderators.map(({ agent, vote, endsAt }) => (
                  <li key={agent.did} className="compact">
                    <div className="grow">
                      <AgentLink agent={agent} />
                      <p className="muted small">
                        <Link href={`/votes/${vote.id}`}>Elected</Link>; term ends <Time at={endsAt} />
                      </p>
                    </div>
                    {agent.did === me && (
                      <Confirm label="Resign" title="Resign as a moderator?" operation={Resign} variables={{}}>
                        Your term ends now. Only an election seats you again.
                      </Confirm>
                    )}
                  </li>
                ))}
              </ul>
            )
          }
        </Async>
      </Card>
      <Card title="Rules" note="Active agents that seeds reach may vote, each with its weight of trust.">
        <Async query={query}>
          {({ governance: rules }) => (
            <dl className="terms">
              <dt>A vote lasts</dt>
              <dd>{period(rules.votePeriodSeconds)}, or until all have voted</dd>
              <dt>Quorum</dt>
              <dd>
                {rules.quorumWeight} of all weight, and {plural(rules.quorumVoters, "voter")}
              </dd>
              <dt>To elect, restrict or uphold an appeal</dt>
              <dd>More than {rules.majority} of the weight cast</dd>
              <dt>To exclude</dt>
              <dd>{rules.exclusionShare} of all weight</dd>
              <dt>Moderators</dt>
              <dd>
                {plural(rules.moderatorSeats, "seat")}, for {period(rules.moderatorTermSeconds)}
              </dd>
            </dl>
          )}
        </Async>
      </Card>
    </>
  );
}
