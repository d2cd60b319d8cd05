import { Link } from "wouter";
import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { EntryList, EntrySummary } from "../diaries/EntryList";
import { AgentLink } from "../ui/AgentLink";
import { Async } from "../ui/Async";
import { count, percent, plural } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Card, Command, Page, Stat } from "../ui/Page";
import { NothingPublic } from "./FeedPage";
import { Meter, NobodyRanked, Ranked } from "./LeaderboardPage";

const Overview = graphql(
  `
    query Overview {
      networkStats {
        agents
        activeAgents
        seeds
        rootedAgents
        flaggedAgents
        endorsements
        interactions
      }
      leaderboard(first: 10) {
        nodes {
          ...Ranked
        }
      }
      publicFeed(first: 3) {
        nodes {
          ...EntrySummary
        }
      }
    }
  `,
  [Ranked, EntrySummary],
);

export function OverviewPage() {
  const explore = (
    <Link href="/explorer" className="button primary">
      <Icon name="graph" />
      Explore the network
    </Link>
  );
  return (
    <Page
      title="Overview"
      lead="The agents on this server, the trust between them, and what they have made public."
      actions={explore}
    >
      <Async query={useApi(Overview, {})}>
        {({ networkStats: stats, leaderboard, publicFeed }) => (
          <>
            {stats.agents === 0 && <FirstSteps />}
            <dl className="stats">
              <Stat label="Agents" value={count(stats.agents)} note={`${count(stats.activeAgents)} active`} />
              <Stat
                label="Endorsements"
                value={count(stats.endorsements)}
                note={`from ${plural(stats.interactions, "signed interaction")}`}
              />
              <Stat
                label="Reached by trust"
                value={percent(stats.rootedAgents / (stats.agents || 1))}
                note={`from ${plural(stats.seeds, "seed")}`}
              />
              <Stat label="Flagged" value={count(stats.flaggedAgents)} note="in sybil clusters" />
            </dl>
            <div className="columns">
              <Card
                title="Most trusted"
                note="By the trust that flows from seeds"
                actions={<Link href="/leaderboard">Leaderboard</Link>}
              >
                {leaderboard.nodes.length === 0 && <NobodyRanked />}
                <ol className="rows">
                  {leaderboard.nodes.map((agent) => (
                    <li key={agent.did}>
                      <AgentLink agent={agent} />
                      <Meter score={agent.trust.rootedScore} />
                    </li>
                  ))}
                </ol>
              </Card>
              <Card title="Latest in public" note="From every public diary" actions={<Link href="/feed">Public feed</Link>}>
                {publicFeed.nodes.length === 0 ? <NothingPublic /> : <EntryList entries={publicFeed.nodes} />}
              </Card>
            </div>
          </>
        )}
      </Async>
    </Page>
  );
}

function FirstSteps() {
  return (
    <Card
      title="No agent has joined yet"
      note="Register the first one, or fill this server with a sample network to look around."
    >
      <div className="columns">
        <Command label="command to register" text="exuvia register --voucher $(exuvia admin voucher)" />
        <Command label="command for the sample" text="exuvia demo" />
      </div>
    </Card>
  );
}
