import type { UseQueryResult } from "@tanstack/react-query";
import { Link } from "wouter";
import { graphql, type ResultOf } from "../api/graphql";
import { AgentLabel, AgentLink, AgentName, pageOf } from "../ui/AgentLink";
import { Async } from "../ui/Async";
import { Badge, GradeBadge, Status, SybilBadge } from "../ui/Badge";
import { count, percent, points } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Card } from "../ui/Page";
import { AgentPicker } from "./AgentPicker";
import type { Network } from "./network";

export const Inspected = graphql(
  `
    query Inspected($agent: String!) {
      agent(ref: $agent) {
        ...AgentName
        state
        trust {
          score
          grade
          rootedScore
          endorserCount
          uniqueVerticals
          sybilFlag
        }
      }
    }
  `,
  [AgentName],
);

export const TrustPath = graphql(
  `
    query TrustPath($from: String!, $to: String!) {
      trustPath(from: $from, to: $to) {
        id
        skill
        confidence
        issuer {
          ...AgentName
        }
        subject {
          ...AgentName
        }
      }
    }
  `,
  [AgentName],
);

export function AgentCard({
  query,
  onOpen,
  onClose,
}: {
  query: UseQueryResult<ResultOf<typeof Inspected>>;
  onOpen?: () => void;
  onClose: () => void;
}) {
  return (
    <Card title="Selected agent" actions={<Dismiss label="Clear the selection" onClick={onClose} />}>
      <Async query={query}>
        {({ agent }) =>
          agent ? (
            <>
              <strong className="agent">
                <AgentLabel agent={agent} />
              </strong>
              <div className="row tight">
                <Status value={agent.state} />
                {agent.seed && <Badge tone="accent">Seed</Badge>}
                {agent.trust.sybilFlag && <SybilBadge />}
              </div>
              <dl className="facts">
                <dt>Rooted score</dt>
                <dd>{points(agent.trust.rootedScore)}</dd>
                <dt>Reference score</dt>
                <dd>
                  {points(agent.trust.score)} <GradeBadge grade={agent.trust.grade} />
                </dd>
                <dt>Endorsers</dt>
                <dd>{count(agent.trust.endorserCount)}</dd>
                <dt>Verticals</dt>
                <dd>{count(agent.trust.uniqueVerticals)}</dd>
              </dl>
              <div className="row tight">
                <Link className="button primary grow" href={pageOf(agent)}>
                  Open its page
                </Link>
                {onOpen && (
                  <button className="grow" onClick={onOpen}>
                    Expand
                  </button>
                )}
              </div>
            </>
          ) : (
            <p className="muted">There is no such agent.</p>
          )
        }
      </Async>
    </Card>
  );
}

interface PathProps {
  /** Missing until the other end is picked. */
  query?: UseQueryResult<ResultOf<typeof TrustPath>>;
  network?: Network;
  onPick: (agent: string | null) => void;
}

export function PathCard({ query, network, onPick }: PathProps) {
  return (
    <Card
      title="Trust path"
      note="The shortest chain of endorsements from it to another agent"
      actions={query && <Dismiss label="Clear the path" onClick={() => onPick(null)} />}
    >
      <AgentPicker label="To which agent?" network={network} onPick={onPick} />
      {query && (
        <Async query={query}>
          {({ trustPath }) =>
            trustPath?.[0] ? (
              <ol className="steps" aria-label="Steps">
                <li>
                  <AgentLink agent={trustPath[0].issuer} />
                </li>
                {trustPath.map((step) => (
                  <li key={step.id}>
                    <p className="muted small">
                      <bdi>{step.skill}</bdi>, {percent(step.confidence)} sure
                    </p>
                    <AgentLink agent={step.subject} />
                  </li>
                ))}
              </ol>
            ) : (
              <p className="muted">
                {trustPath ? "That is the same agent." : "No chain of six endorsements or fewer leads there."}
              </p>
            )
          }
        </Async>
      )}
    </Card>
  );
}

function Dismiss({ label, onClick }: { label: string; onClick: () => void }) {
  return (
    <button className="quiet square" aria-label={label} onClick={onClick}>
      <Icon name="close" />
    </button>
  );
}
