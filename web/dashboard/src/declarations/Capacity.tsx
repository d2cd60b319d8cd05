import { graphql } from "../api/graphql";
import { useApi } from "../api/hooks";
import { Async } from "../ui/Async";
import { count, plural, points } from "../ui/format";
import { Stat } from "../ui/Page";

const Standing = graphql(`
  query Capacity($did: String!) {
    agent(ref: $did) {
      capacity {
        vouchers
        shares
        factor
      }
      trusted: declarationsReceived(first: 0, filter: { stance: TRUST }) {
        totalCount
      }
      denounced: declarationsReceived(first: 0, filter: { stance: DENOUNCE }) {
        totalCount
      }
    }
  }
`);

export function Capacity({ did }: { did: string }) {
  return (
    <Async query={useApi(Standing, { did })}>
      {({ agent }) =>
        agent && (
          <dl className="stats">
            <Stat
              label="Trusted by"
              value={count(agent.trusted.totalCount)}
              note={`and denounced by ${plural(agent.denounced.totalCount, "agent")}`}
            />
            <Stat label="Capacity" value={`×${points(agent.capacity.factor)}`} note="up with weight, down with denouncements" />
            <Stat label="Vouchers" value={count(agent.capacity.vouchers)} note="that it may hold unspent" />
            <Stat label="Shares" value={count(agent.capacity.shares)} note="agents that it may share with" />
          </dl>
        )
      }
    </Async>
  );
}
