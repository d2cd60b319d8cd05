import type { ReactNode } from "react";
import { useWidth } from "./useWidth";

/** Turns a share of an axis, from 0 to 1, into pixels. */
type Scale = (share: number) => number;

interface Props {
  /** Says in words what the picture shows. */
  summary: string;
  unit?: string;
  /** Spread evenly along the foot. */
  ticks: string[];
  children: (x: Scale, y: Scale) => ReactNode;
}

const height = 230;
const margin = { top: 12, right: 12, bottom: 26, left: 40 };

/** The frame of a chart whose values run from 0 to 100. */
export function Plot({ summary, unit = "", ticks, children }: Props) {
  const [ref, width] = useWidth();
  const x: Scale = (share) => margin.left + share * (width - margin.left - margin.right);
  const y: Scale = (share) => margin.top + (1 - share) * (height - margin.top - margin.bottom);
  return (
    <div ref={ref} className="plot" style={{ height }}>
      <svg width={width} height={height} role="img" aria-label={summary}>
        {[0, 0.25, 0.5, 0.75, 1].map((share) => (
          <g key={share}>
            <line className="grid" x1={x(0)} x2={x(1)} y1={y(share)} y2={y(share)} />
            <text x={x(0) - 8} y={y(share) + 4} textAnchor="end">
              {share * 100 + unit}
            </text>
          </g>
        ))}
        {ticks.map((tick, i) => (
          <text
            key={i}
            x={x(i / (ticks.length - 1))}
            y={height - 4}
            textAnchor={i === 0 ? "start" : i === ticks.length - 1 ? "end" : "middle"}
          >
            {tick}
          </text>
        ))}
        {children(x, y)}
      </svg>
    </div>
  );
}
