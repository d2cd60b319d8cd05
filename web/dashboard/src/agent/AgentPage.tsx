import { Link } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { refresh, useApi } from "../api/hooks";
import { useLive } from "../api/live";
import { useViewer } from "../api/viewer";
import { Breakdown, Terms } from "../charts/Breakdown";
import { HistoryChart } from "../charts/HistoryChart";
import { Declarations, DeclareButton } from "../declarations/Declarations";
import { useModerates } from "../governance/moderators";
import { RulingsAbout } from "../governance/Rulings";
import { Found } from "../pages/NotFound";
import { AgentLink, AgentName, Avatar, nameOf } from "../ui/AgentLink";
import { Empty, Notice } from "../ui/Async";
import { Badge, GradeBadge, Status, SybilBadge } from "../ui/Badge";
import { Choice } from "../ui/Form";
import { count, plural, points } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Live } from "../ui/Live";
import { Card, Copyable, Page, Stat, Time } from "../ui/Page";
import { oneOf, useParams } from "../ui/params";
import { Anchors } from "./Anchors";
import { Conduct } from "./Conduct";
import { Credentials } from "./Credentials";
import { Endorsements } from "./Endorsements";
import { Outputs } from "./Outputs";

const Agent = graphql(
  `
    query Agent($name: String!) {
      found: agent(ref: $name) {
        ...AgentName
        state
        publishingRestricted
        excluded
        createdAt
        vouchesReceived(first: 1) {
          nodes {
            issuer {
              ...AgentName
            }
          }
        }
        vouchesGiven(first: 0) {
          totalCount
        }
        trust {
          score
          grade
          rootedScore
          weight
          endorsementCount
          endorserCount
          uniqueVerticals
          sybilFlag
          breakdown {
            ...Terms
          }
          paths {
            agents {
              ...AgentName
            }
          }
          history(first: 60) {
            nodes {
              previous
              current
              rootedScore
              createdAt
            }
          }
        }
      }
    }
  `,
  [AgentName, Terms],
);

const ScoreChanges = graphql(`
  subscription ScoreChanges($did: String, $after: String) {
    event: trustScoreChanges(agent: $did, after: $after) {
      cursor
    }
  }
`);
const StateChanges = graphql(`
  subscription StateChanges($did: String, $after: String) {
    event: agentStateChanges(agent: $did, after: $after) {
      cursor
    }
  }
`);

type Agent = NonNullable<ResultOf<typeof Agent>["found"]>;

const tabs = {
  endorsements: "Endorsements",
  declarations: "Declarations",
  outputs: "IPRs",
  credentials: "Credentials",
  conduct: "Violations",
  rulings: "Rulings",
  anchors: "Anchors",
};
const panels = {
  endorsements: Endorsements,
  declarations: Declarations,
  outputs: Outputs,
  credentials: Credentials,
  conduct: Conduct,
  rulings: RulingsAbout,
  anchors: Anchors,
};

export function AgentPage({ name }: { name: string }) {
  return (
    <Found what="agent" query={useApi(Agent, { name })}>
      {(agent) => <Profile agent={agent} />}
    </Found>
  );
}

function Profile({ agent }: { agent: Agent }) {
  const { did, trust } = agent;
  useLive(ScoreChanges, { did }, () => refresh());
  useLive(StateChanges, { did }, () => refresh());
  const me = useViewer()?.did;
  const [params, update] = useParams();
  const tab = oneOf(tabs, params.get("tab")) ?? "endorsements";
  const Panel = panels[tab];
  const [first, ...later] = trust.history.nodes.toReversed();
  const lead = (
    <span className="row">
      <Status value={agent.state} />
      {agent.seed && <Badge tone="accent">Seed</Badge>}
      {useModerates(did) && (
        <Badge tone="accent" icon="scales">
          Moderator
        </Badge>
      )}
      {agent.publishingRestricted && <Badge tone="warn">Publishing restricted</Badge>}
      {agent.excluded && <Badge tone="bad">Excluded</Badge>}
      {trust.sybilFlag && <SybilBadge />}
      <Copyable label="DID" text={did} />
    </span>
  );
  const actions = (
    <>
      <Live />
      {me && me !== did && <DeclareButton agent={agent} />}
      <Link className="button" href={`/explorer?open=${agent.fingerprint}&agent=${agent.fingerprint}`}>
        <Icon name="graph" />
        Show in the explorer
      </Link>
    </>
  );
  return (
    <Page title={nameOf(agent)} emblem={<Avatar fingerprint={agent.fingerprint} />} lead={lead} actions={actions}>
      {trust.sybilFlag && (
        <Notice tone="warn">
          This agent deals with nearly the same agents as they do with each other, as fake accounts would. Go by its rooted score.
        </Notice>
      )}
      <Figures agent={agent} />
      <div className="columns">
        <Card title="History" note="Both scores, at each change of the reference score">
          {first ? (
            <HistoryChart changes={[first, ...later]} now={trust} />
          ) : (
            <Empty icon="history" title="Its score has never changed" />
          )}
        </Card>
        <Card title="Breakdown" note="The points that each term adds to the reference score">
          <Breakdown terms={trust.breakdown} score={trust.score} />
        </Card>
      </div>
      <Card title="Where its rooted score comes from" note="The strongest chains of endorsement from a seed">
        {trust.paths.length === 0 && (
          <p className="muted">
            {agent.seed ? "It is a seed: the operator trusts it outright." : "No trust from a seed reaches it."}
          </p>
        )}
        {trust.paths.map(({ agents }, i) => (
          <ol key={i} className="path">
            {agents.map((step) => (
              <li key={step.did}>
                <AgentLink agent={step} />
              </li>
            ))}
          </ol>
        ))}
      </Card>
      <Choice label="Record" options={tabs} value={tab} onChange={(tab) => update({ tab })} />
      <Panel did={did} />
    </Page>
  );
}

function Figures({ agent }: { agent: Agent }) {
  const { trust } = agent;
  const sponsor = agent.vouchesReceived.nodes[0]?.issuer;
  const graded = (
    <>
      {points(trust.score)} <GradeBadge grade={trust.grade} />
    </>
  );
  return (
    <dl className="stats" aria-live="polite">
      <Stat
        label="Rooted score"
        value={points(trust.rootedScore)}
        note={`${points(trust.weight * 100)}% of all trust from seeds`}
      />
      <Stat label="Reference score" value={graded} note="by the MolTrust formula" />
      <Stat
        label="Endorsements"
        value={count(trust.endorsementCount)}
        note={`from ${plural(trust.endorserCount, "agent")} in ${plural(trust.uniqueVerticals, "vertical")}`}
      />
      <Stat
        label="Vouches given"
        value={count(agent.vouchesGiven.totalCount)}
        note={
          <>
            joined <Time at={agent.createdAt} /> through{" "}
            {sponsor ? <Link href={`/agents/${sponsor.fingerprint}`}>{nameOf(sponsor)}</Link> : "the operator"}
          </>
        }
      />
    </dl>
  );
}
