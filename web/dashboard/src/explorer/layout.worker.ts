// Lays the network out away from the page's thread, and reports the positions as they settle.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

export interface Job {
  /** The width of the view over its height. */
  aspect: number;
  /** A node that has a position starts from it. */
  nodes: { radius: number; x?: number; y?: number }[];
  /** Indexes into `nodes`. */
  links: { source: number; target: number }[];
}

export interface Progress {
  /** x and y of each node in turn. */
  positions: Float32Array;
  settled: boolean;
}

const largeNetwork = 1000;
const reportEveryMs = 250;

onmessage = ({ data: { aspect, nodes, links } }: MessageEvent<Job>) => {
  const large = nodes.length > largeNetwork;
  const ticks = large ? 70 : 300;
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.002 ** (1 / ticks))
    .force("link", forceLink(links).distance(large ? 20 : 60))
    .force(
      "charge",
      forceManyBody()
        .strength(large ? -30 : -320)
        .theta(large ? 1.5 : 0.9),
    )
    .force("x", forceX().strength(0.05 / Math.min(2, Math.max(0.5, aspect || 1))))
    .force("y", forceY().strength(0.05));
  if (!large)
    simulation.force(
      "collide",
      forceCollide<Job["nodes"][number]>((node) => node.radius + 6),
    );

  let reportedAt = performance.now();
  for (let tick = 1; tick <= ticks; tick++) {
    simulation.tick();
    if (tick < ticks && (tick % 10 !== 1 || performance.now() - reportedAt < reportEveryMs)) continue;
    const positions = Float32Array.from(nodes.flatMap(({ x = 0, y = 0 }) => [x, y]));
    postMessage({ positions, settled: tick === ticks } satisfies Progress, { transfer: [positions.buffer] });
    reportedAt = performance.now();
  }
};
