import { useMemo, useState } from "react";
import { AgentLabel } from "../ui/AgentLink";
import { Badge, GradeBadge, Status, SybilBadge } from "../ui/Badge";
import { count, points } from "../ui/format";
import { Table } from "../ui/Page";
import type { Member, Network } from "./network";

const pageSize = 100;

interface Props {
  network: Network;
  sortBy: "score" | "rootedScore";
  selected?: string;
  onClick: (member: Member) => void;
}

/** The graph's agents for those who can't, or would rather not, read a picture. */
export function NetworkTable({ network, sortBy, selected, onClick }: Props) {
  const [shown, setShown] = useState(pageSize);
  const members = useMemo(() => [...network.members.values()].sort((a, b) => b[sortBy] - a[sortBy]), [network, sortBy]);
  const links = useMemo(
    () =>
      Map.groupBy(
        network.links.flatMap((link) => [link.from, link.to]),
        (did) => did,
      ),
    [network],
  );
  const received = useMemo(() => Map.groupBy(network.links, (link) => link.kind + link.to), [network]);
  return (
    <div className="network-table">
      <Table
        compact
        label="Agents in the graph"
        head={["Agent", "#Rooted score", "#Reference score", "#Links", "#Trusted by", "#Denounced by", "State"]}
      >
        {members.slice(0, shown).map((member) => (
          <tr key={member.did}>
            <td>
              <button className="agent" aria-pressed={member.did === selected} onClick={() => onClick(member)}>
                <AgentLabel agent={member} />
              </button>
            </td>
            <td className="number">{points(member.rootedScore)}</td>
            <td className="number">
              {points(member.score)} <GradeBadge grade={member.grade} />
            </td>
            <td className="number">{count(links.get(member.did)?.length ?? 0)}</td>
            <td className="number">{count(received.get(`DECLARATION${member.did}`)?.length ?? 0)}</td>
            <td className="number">{count(received.get(`DENOUNCEMENT${member.did}`)?.length ?? 0)}</td>
            <td>
              {member.sybilFlag ? <SybilBadge /> : <Status value={member.state} />}{" "}
              {member.seed && <Badge tone="accent">Seed</Badge>}
            </td>
          </tr>
        ))}
      </Table>
      {shown < members.length && (
        <button className="more" onClick={() => setShown(shown + pageSize)}>
          Show more
        </button>
      )}
    </div>
  );
}
