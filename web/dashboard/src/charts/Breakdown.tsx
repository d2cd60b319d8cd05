import { graphql, type ResultOf } from "../api/graphql";
import { points } from "../ui/format";

export const Terms = graphql(`
  fragment Terms on ScoreBreakdown {
    direct
    propagated
    crossVerticalBonus
    interactionBonus
    sybilPenalty
    diversityPenalty
    violationPenalty
    seedFloor
  }
`);

/** A waterfall: each term starts where the one before it ended. */
export function Breakdown({ terms, score }: { terms: ResultOf<typeof Terms>; score: number }) {
  const steps: [string, number][] = [
    ["Direct", 0.6 * terms.direct],
    ["Propagated", 0.3 * terms.propagated],
    ["Across verticals", 0.1 * terms.crossVerticalBonus],
    ["Attested outputs", terms.interactionBonus],
    ["Sybil cluster", -terms.sybilPenalty],
    ["Low diversity", -terms.diversityPenalty],
    ["Violations", -terms.violationPenalty],
  ];
  if (terms.seedFloor) steps.push(["Seed's floor", score - steps.reduce((sum, [, value]) => sum + value, 0)]);
  let reached = 0;
  return (
    <dl className="waterfall">
      {steps.map(([name, value]) => (
        <Bar
          key={name}
          name={name}
          from={reached}
          to={(reached += value)}
          text={value === 0 ? "0" : (value > 0 ? "+" : "−") + points(Math.abs(value))}
        />
      ))}
      <Bar name="Reference score" from={0} to={score} text={points(score)} />
    </dl>
  );
}

function Bar({ name, from, to, text }: { name: string; from: number; to: number; text: string }) {
  const clamp = (value: number) => Math.min(100, Math.max(0, value));
  return (
    <div className={to < from ? "loss" : to === from ? "muted" : undefined}>
      <dt>{name}</dt>
      <dd>
        <span className="track">
          <span style={{ marginLeft: `${clamp(Math.min(from, to))}%`, width: `${Math.abs(clamp(to) - clamp(from))}%` }} />
        </span>
        {text}
      </dd>
    </div>
  );
}
