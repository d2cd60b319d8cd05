import { graphql, type ResultOf } from "../api/graphql";
import { useApi } from "../api/hooks";
import { Async, Notice } from "../ui/Async";
import { DialogButton } from "../ui/Dialog";
import { abridge, count, moment, words } from "../ui/format";
import { Copyable } from "../ui/Page";

export const AnchorDetails = graphql(`
  fragment AnchorDetails on Anchor {
    hash
    status
    reason
    transaction {
      chainId
      local
      sender
      hash
      blockNumber
      blockTime
    }
  }
`);

const CheckAnchor = graphql(`
  query CheckAnchor($hash: String!) {
    checkAnchor(hash: $hash) {
      chainStatus
      discrepancy
      details
    }
    anchor(hash: $hash) {
      proof {
        root
        index
        count
      }
    }
  }
`);

type Anchor = ResultOf<typeof AnchorDetails>;

/** Says how far a hash has come, and opens its transaction. */
export function AnchorBadge({ anchor }: { anchor: Anchor | null }) {
  if (!anchor) return <span className="muted">None</span>;
  const { transaction } = anchor;
  if (!transaction) {
    return (
      <span className="badge warn" title={anchor.reason ?? undefined}>
        Pending
      </span>
    );
  }
  return (
    <DialogButton
      label={`${transaction.local ? "Local block" : "Block"} ${count(transaction.blockNumber)}`}
      title="Anchor"
      icon="anchor"
      className="badge good"
    >
      {(close) => <Receipt hash={anchor.hash} transaction={transaction} close={close} />}
    </DialogButton>
  );
}

function Receipt({
  hash,
  transaction,
  close,
}: {
  hash: string;
  transaction: NonNullable<Anchor["transaction"]>;
  close: () => void;
}) {
  const query = useApi(CheckAnchor, { hash });
  const proof = query.data?.anchor?.proof;
  return (
    <div className="stack">
      <dl className="facts">
        <Hash label="Hash" value={hash} />
        {proof && <Hash label={`Root of ${count(proof.count)}`} value={proof.root} />}
        <Hash label="Transaction" value={transaction.hash} />
        <Hash label="Sender" value={transaction.sender} />
        <dt>Block</dt>
        <dd>
          {count(transaction.blockNumber)} of chain {transaction.chainId}, {moment(transaction.blockTime)}
        </dd>
      </dl>
      <Async query={query}>
        {({ checkAnchor: check }) =>
          check?.chainStatus === "CONFIRMED" && !check.discrepancy ? (
            <Notice tone="good" icon="check">
              The server has just asked the chain, which confirms it.
            </Notice>
          ) : (
            <Notice tone="bad">
              {check?.details ?? `The chain does not confirm it: ${words(check?.chainStatus ?? "ABSENT")}.`}
            </Notice>
          )
        }
      </Async>
      {transaction.local && <Notice>This is the server's own chain, which proves no more than its operator's word.</Notice>}
      <div className="row end">
        <button onClick={close}>Close</button>
      </div>
    </div>
  );
}

function Hash({ label, value }: { label: string; value: string }) {
  return (
    <>
      <dt>{label}</dt>
      <dd>
        <Copyable label={label.toLowerCase()} text={value} shown={abridge(value)} />
      </dd>
    </>
  );
}
