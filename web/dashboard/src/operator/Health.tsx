import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { Async, Notice } from "../ui/Async";
import { Badge } from "../ui/Badge";
import { abridge, count, plural, sentence } from "../ui/format";
import { Card, Copyable, Table, Time } from "../ui/Page";

const Queues = graphql(`
  query Queues {
    queueHealth {
      outboxLagSeconds
      pendingEmbeddings
      queues {
        name
        waiting
        running
        retrying
        failed
      }
    }
  }
`);

const Anchoring = graphql(`
  query Anchoring {
    anchorHealth {
      chainId
      local
      sender
      balance
      pendingItems
      anchoredBatches
      oldestPendingAt
      lastAnchoredAt
      reason
    }
  }
`);

const polled = { as: "operator", everyMs: 5000 } as const;
const worryingLagSeconds = 30;
const ether = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, notation: "compact" });

function Verdict({ trouble }: { trouble: boolean }) {
  return <Badge tone={trouble ? "warn" : "good"}>{trouble ? "Needs a look" : "Healthy"}</Badge>;
}

export function QueueHealth() {
  const query = useApi(Queues, {}, polled);
  const health = query.isSuccess && query.data.queueHealth;
  const verdict = health && (
    <Verdict trouble={health.outboxLagSeconds > worryingLagSeconds || health.queues.some((queue) => queue.retrying > 0)} />
  );
  return (
    <Card title="Queues" actions={verdict}>
      <Async query={query}>
        {({ queueHealth }) => (
          <>
            <Table compact label="Jobs by queue" head={["Queue", "#Waiting", "#Running", "#Retrying", "#Failed"]}>
              {queueHealth.queues.map(({ name, waiting, running, retrying, failed }) => (
                <tr key={name}>
                  <td>
                    <code>{name}</code>
                  </td>
                  {[waiting, running, retrying, failed].map((jobs, i) => (
                    <td key={i} className={jobs > 0 ? "number" : "number muted"}>
                      {count(jobs)}
                    </td>
                  ))}
                </tr>
              ))}
            </Table>
            <p className="muted small">
              The outbox is {queueHealth.outboxLagSeconds.toFixed(1)} s behind, with{" "}
              {plural(queueHealth.pendingEmbeddings, "entry", "entries")} to embed.
            </p>
          </>
        )}
      </Async>
    </Card>
  );
}

export function AnchorHealth() {
  const query = useApi(Anchoring, {}, polled);
  return (
    <Card title="Anchoring" actions={query.isSuccess && <Verdict trouble={query.data.anchorHealth.reason !== null} />}>
      <Async query={query}>
        {({ anchorHealth: health }) => (
          <>
            {health.reason && <Notice tone="warn">{sentence(health.reason)}</Notice>}
            <dl className="facts">
              <dt>Chain</dt>
              <dd>
                {health.chainId ?? "Unknown"} {health.local && <Badge>Local</Badge>}
              </dd>
              <dt>Sender</dt>
              <dd>
                {health.sender ? <Copyable label="address" text={health.sender} shown={abridge(health.sender)} /> : "Unknown"}
              </dd>
              <dt>Funds</dt>
              <dd>
                {health.local ? "None needed" : health.balance ? `${ether.format(Number(health.balance) / 1e18)} ETH` : "Unknown"}
              </dd>
              <dt>Waiting</dt>
              <dd>
                {plural(health.pendingItems, "record")}
                {health.oldestPendingAt && (
                  <>
                    , the oldest queued <Time at={health.oldestPendingAt} />
                  </>
                )}
              </dd>
              <dt>Anchored</dt>
              <dd>
                {plural(health.anchoredBatches, "batch", "batches")}
                {health.lastAnchoredAt && (
                  <>
                    , the last <Time at={health.lastAnchoredAt} />
                  </>
                )}
              </dd>
            </dl>
          </>
        )}
      </Async>
    </Card>
  );
}
