import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../api/graphql";
import { AgentByDid } from "../ui/AgentLink";
import { Badge } from "../ui/Badge";
import { count, plural } from "../ui/format";
import { shareOf, type Vote } from "./records";

export const Count = graphql(`
  fragment Count on Tally {
    electors
    electorateWeight
    voters
    castWeight
    yes
    no
    quorum
    candidates {
      did
      approval
      elected
    }
  }
`);

/** A vote keeps the rules that it was opened under, which its charter holds. */
interface Charter {
  rules: { quorum_weight: string; quorum_voters: number; majority: string; exclusion_share: string };
}

const mostCandidates = 12;

/** A part of some weight, with a decimal, since a vote can turn on less than a percent. */
export const portion = (part: number, whole: number) => `${whole > 0 ? ((100 * part) / whole).toFixed(1) : 0}%`;

export function TallyChart({ vote }: { vote: Vote & { charter: unknown; tally: ResultOf<typeof Count> } }) {
  const { rules } = vote.charter as Charter;
  const { electors, electorateWeight, voters, castWeight, yes, no, quorum, candidates } = vote.tally;
  const [whole, needed, rule] =
    vote.kind === "EXCLUSION"
      ? [electorateWeight, rules.exclusion_share, `It takes ${rules.exclusion_share} of all weight.`]
      : [yes + no, rules.majority, `It takes more than ${rules.majority} of the weight that says yes or no.`];
  return (
    <ul className="gauges">
      <Gauge
        name={<>Turnout {quorum ? <Badge tone="good">Quorum met</Badge> : <Badge tone="warn">Short of the quorum</Badge>}</>}
        part={castWeight}
        whole={electorateWeight}
        needed={rules.quorum_weight}
      >
        {count(voters)} of {plural(electors, "elector")} voted. The quorum is {rules.quorum_weight} of all weight, and{" "}
        {plural(rules.quorum_voters, "voter")}.
      </Gauge>
      {vote.kind !== "ELECTION" && (
        <>
          <Gauge name="Yes" tone="good" part={yes} whole={whole} needed={needed}>
            {rule}
          </Gauge>
          <Gauge name="No" tone="bad" part={no} whole={whole} />
        </>
      )}
      {candidates.slice(0, Math.max(mostCandidates, vote.seats)).map(({ did, approval, elected }) => (
        <Gauge
          key={did}
          name={
            <>
              <AgentByDid did={did} /> {elected && <Badge tone="good">{vote.status === "OPEN" ? "Leading" : "Elected"}</Badge>}
            </>
          }
          tone={elected ? "good" : "plain"}
          part={approval}
          whole={castWeight}
          needed={rules.majority}
        />
      ))}
      {vote.kind === "ELECTION" && (
        <li className="muted small">A seat takes the approval of more than {rules.majority} of the weight cast.</li>
      )}
    </ul>
  );
}

interface GaugeProps {
  name: ReactNode;
  tone?: "accent" | "good" | "bad" | "plain";
  part: number;
  whole: number;
  /** The fraction at which to draw the mark. */
  needed?: string;
  children?: ReactNode;
}

function Gauge({ name, tone = "accent", part, whole, needed, children }: GaugeProps) {
  return (
    <li className={tone}>
      <div className="row spread">
        <span className="row tight">{name}</span>
        <strong>{portion(part, whole)}</strong>
      </div>
      <div className="gauge">
        <span className="track">
          <span style={{ width: portion(part, whole) }} />
        </span>
        {needed && <span className="threshold" style={{ left: `${100 * shareOf(needed)}%` }} />}
      </div>
      {children && <p className="muted small">{children}</p>}
    </li>
  );
}
