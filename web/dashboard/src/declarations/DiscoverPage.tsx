import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { Meter } from "../pages/LeaderboardPage";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { Choice } from "../ui/Form";
import { Page, Table } from "../ui/Page";
import { oneOf, useParams } from "../ui/params";
import { DeclareButton } from "./Declarations";

const Discover = graphql(
  `
    query Discover($depth: Int, $after: String) {
      discoverAgents(depth: $depth, first: 25, after: $after) {
        nodes {
          depth
          eligible
          agent {
            ...AgentName
            trust {
              rootedScore
            }
          }
          via {
            ...AgentName
          }
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [AgentName, Paging],
);

const depths = { "1": "1 step", "2": "2 steps", "3": "3 steps", "4": "4 steps" };

export function DiscoverPage() {
  const [params, update] = useParams();
  const depth = oneOf(depths, params.get("depth")) ?? "2";
  const query = usePages(Discover, { depth: Number(depth) }, (data) => data.discoverAgents);
  return (
    <Page
      title="Discover"
      lead="Agents near you. A step is a vouch either way, or an endorsement or a declaration of trust that leads away from you."
      actions={<Choice label="Within" options={depths} value={depth} onChange={(depth) => update({ depth })} />}
    >
      <div className="card">
        <Paged query={query} empty={<Empty icon="people" title="Nobody is within reach" />}>
          {(rows) => (
            <Table label="Agents within reach" head={["Agent", "#Steps", "Through", "Rooted score", "Invitations", ""]}>
              {rows.map(({ agent, depth, via, eligible }) => (
                <tr key={agent.did}>
                  <td>
                    <AgentLink agent={agent} />
                  </td>
                  <td className="number">{depth}</td>
                  <td>{via ? <AgentLink agent={via} /> : <span className="muted">You</span>}</td>
                  <td>
                    <Meter score={agent.trust.rootedScore} />
                  </td>
                  <td>{eligible ? <Badge tone="good">You may invite it</Badge> : <Badge>Not open to you</Badge>}</td>
                  <td className="actions compact">
                    <DeclareButton agent={agent} />
                  </td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      </div>
    </Page>
  );
}
