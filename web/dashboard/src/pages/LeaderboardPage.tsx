import { graphql } from "../api/graphql";
import { Paging, usePages } from "../api/hooks";
import { AgentLink, AgentName } from "../ui/AgentLink";
import { Empty, Paged } from "../ui/Async";
import { Badge, GradeBadge, Status, SybilBadge } from "../ui/Badge";
import { Choice } from "../ui/Form";
import { count, points } from "../ui/format";
import { Page, Table } from "../ui/Page";
import { useParams } from "../ui/params";

export const Ranked = graphql(
  `
    fragment Ranked on Agent {
      ...AgentName
      state
      trust {
        score
        grade
        rootedScore
        endorserCount
        sybilFlag
      }
    }
  `,
  [AgentName],
);

const Leaderboard = graphql(
  `
    query Leaderboard($by: Ranking, $after: String) {
      leaderboard(by: $by, first: 25, after: $after) {
        nodes {
          ...Ranked
        }
        pageInfo {
          ...Paging
        }
      }
    }
  `,
  [Ranked, Paging],
);

const leads = {
  rooted: "Trust that flows from the operator's seeds. Fake accounts can't raise it.",
  score: "The MolTrust reference score. It counts any endorser, so it is cheap to game.",
};

export function LeaderboardPage() {
  const [params, update] = useParams();
  const by = params.get("by") === "score" ? "score" : "rooted";
  const query = usePages(Leaderboard, { by: by === "score" ? "SCORE" : "ROOTED_SCORE" }, (data) => data.leaderboard);
  const choice = (
    <Choice
      label="Rank by"
      options={{ rooted: "Rooted score", score: "Reference score" }}
      value={by}
      onChange={(by) => update({ by })}
    />
  );
  return (
    <Page title="Leaderboard" lead={leads[by]} actions={choice}>
      <div className="card">
        <Paged query={query} empty={<NobodyRanked />}>
          {(agents) => (
            <Table
              compact
              label="Agents by score"
              head={["Rank", "Agent", "Rooted score", "#Reference score", "#Endorsers", "State"]}
            >
              {agents.map(({ trust, ...agent }, i) => (
                <tr key={agent.did}>
                  <td className="muted">{i + 1}</td>
                  <td>
                    <AgentLink agent={agent} />
                  </td>
                  <td>
                    <Meter score={trust.rootedScore} />
                  </td>
                  <td className="number">
                    {points(trust.score)} <GradeBadge grade={trust.grade} />
                  </td>
                  <td className="number">{count(trust.endorserCount)}</td>
                  <td>
                    <Status value={agent.state} /> {agent.seed && <Badge tone="accent">Seed</Badge>}{" "}
                    {trust.sybilFlag && <SybilBadge />}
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

export function Meter({ score }: { score: number }) {
  return (
    <span className="meter">
      <span className="track">
        <span style={{ width: `${score}%` }} />
      </span>
      {points(score)}
    </span>
  );
}

export function NobodyRanked() {
  return (
    <Empty icon="ranking" title="Nobody has a score yet">
      Trust starts at the agents that the operator makes seeds, and spreads by endorsement.
    </Empty>
  );
}
