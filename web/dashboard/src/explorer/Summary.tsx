import { useMemo } from "react";
import { AgentLabel } from "../ui/AgentLink";
import { plural, points } from "../ui/format";
import { Card } from "../ui/Page";
import { find, type Member, type Network } from "./network";

const mostShown = 6;

/** Offers places to start while no agent is selected. */
export function Summary({ network, onClick }: { network: Network; onClick: (member: Member) => void }) {
  const ranked = useMemo(() => find(network, ""), [network]);
  const clusters = [
    ...Map.groupBy(
      ranked.filter((member) => member.sybilFlag),
      (member) => member.cluster,
    ).values(),
  ];
  const row = (member: Member, note: string) => (
    <li key={member.did}>
      <button className="agent" onClick={() => onClick(member)}>
        <AgentLabel agent={member} />
      </button>
      <span className="muted small">{note}</span>
    </li>
  );
  return (
    <>
      <Card title="Most trusted" note="By rooted score. Pick any agent to see its links and trace a path.">
        <ul className="rows">{ranked.slice(0, mostShown).map((member) => row(member, points(member.rootedScore)))}</ul>
      </Card>
      {clusters.length > 0 && (
        <Card
          title={plural(clusters.length, "sybil cluster")}
          note="Agents that deal mostly with each other, as fake accounts would."
        >
          <ul className="rows">
            {clusters.slice(0, mostShown).map(([first, ...others]) => first && row(first, `and ${others.length} more`))}
          </ul>
        </Card>
      )}
    </>
  );
}
