import { percent, plural } from "../ui/format";
import { Plot } from "./Plot";

interface Band {
  from: number;
  outcomes: number;
  accuracy: number;
  meanConfidence: number | null;
}

const confidenceOf = (band: Band) => band.meanConfidence ?? band.from;
const describe = (band: Band) =>
  `${percent(confidenceOf(band))} sure and ${percent(band.accuracy)} right in ${plural(band.outcomes, "outcome")}`;

/** An agent that is as right as it is sure lies on the diagonal, and an overconfident one below it. */
export function CalibrationChart({ bands }: { bands: Band[] }) {
  const most = Math.max(...bands.map((band) => band.outcomes));
  return (
    <>
      <Plot summary={`${bands.map(describe).join("; ")}.`} unit="%" ticks={["0% sure", "50% sure", "100% sure"]}>
        {(x, y) => (
          <g className="rooted">
            <line className="ideal" x1={x(0)} y1={y(0)} x2={x(1)} y2={y(1)} />
            <polyline className="line" points={bands.map((band) => `${x(confidenceOf(band))},${y(band.accuracy)}`).join(" ")} />
            {bands.map((band) => (
              <circle
                key={band.from}
                cx={x(confidenceOf(band))}
                cy={y(band.accuracy)}
                r={3 + 5 * Math.sqrt(band.outcomes / most)}
              >
                <title>{describe(band)}</title>
              </circle>
            ))}
          </g>
        )}
      </Plot>
      <ul className="legend">
        <li className="rooted">Share that was right</li>
        <li className="dashed">Perfect calibration</li>
      </ul>
    </>
  );
}
