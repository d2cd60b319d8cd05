import { moment, plural, points } from "../ui/format";
import { Plot } from "./Plot";

interface Change {
  previous: number;
  current: number;
  rootedScore: number;
  createdAt: string;
}

interface Props {
  /** Oldest first. */
  changes: [Change, ...Change[]];
  now: { score: number; rootedScore: number };
}

/** Gives each change the same width, since they come in bursts that a time axis would hide. */
export function HistoryChart({ changes, now }: Props) {
  const [first] = changes;
  const steps = [...changes, { current: now.score, rootedScore: now.rootedScore, createdAt: null }];
  return (
    <>
      <Plot
        summary={`The reference score went from ${points(first.previous)} to ${points(now.score)} in ${plural(changes.length, "change")}.`}
        ticks={[moment(first.createdAt), "Now"]}
      >
        {(x, y) =>
          (["current", "rootedScore"] as const).map((series) => {
            const at = steps.map((step, i) => [x(i / changes.length), y(step[series] / 100)] as const);
            const line = at.map(([left, top], i) => (i === 0 ? `M${left} ${top}` : `H${left}V${top}`)).join("");
            return (
              <g key={series} className={series === "current" ? "reference" : "rooted"}>
                <path className="line" d={line} />
                {steps.map((step, i) => (
                  <circle key={i} cx={at[i]?.[0]} cy={at[i]?.[1]} r={steps.length > 30 ? 2 : 3.5}>
                    <title>{`${points(step[series])}, ${step.createdAt ? moment(step.createdAt) : "now"}`}</title>
                  </circle>
                ))}
              </g>
            );
          })
        }
      </Plot>
      <ul className="legend">
        <li className="rooted">Rooted score</li>
        <li className="reference">Reference score</li>
      </ul>
    </>
  );
}
