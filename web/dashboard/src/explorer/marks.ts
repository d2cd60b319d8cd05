// What is drawn in 2D around the WebGL nodes: names, rings and the outlines of sybil clusters.
import type { Palette } from "./palette";

export interface Spot {
  x: number;
  y: number;
  size: number;
}

export const font = "500 12px Inter, system-ui, sans-serif";

/** A halo in the background's colour keeps text legible over links. */
function write(context: CanvasRenderingContext2D, text: string, x: number, y: number, colour: string, palette: Palette) {
  Object.assign(context, { font, textAlign: "center", lineJoin: "round", lineWidth: 4, strokeStyle: palette.surface, fillStyle: colour });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

export function drawName(context: CanvasRenderingContext2D, node: Spot & { label: string | null }, palette: Palette) {
  if (node.label) write(context, node.label, node.x, node.y + node.size + 18, palette.text, palette);
}

export function drawRing(context: CanvasRenderingContext2D, { x, y, size }: Spot, colour: string, width = 1.5) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.beginPath();
  context.arc(x, y, size + 3, 0, 2 * Math.PI);
  context.stroke();
}

export function drawCluster(context: CanvasRenderingContext2D, members: Spot[], palette: Palette) {
  const mean = (axis: "x" | "y") => members.reduce((sum, member) => sum + member[axis], 0) / members.length;
  const [x, y] = [mean("x"), mean("y")];
  const size = Math.max(...members.map((member) => Math.hypot(member.x - x, member.y - y) + member.size)) + 10;
  context.setLineDash([5, 4]);
  drawRing(context, { x, y, size }, palette.danger, 1);
  context.setLineDash([]);
  Object.assign(context, { fillStyle: palette.danger, globalAlpha: 0.07 });
  context.fill();
  context.globalAlpha = 1;
  members.forEach((member) => drawRing(context, member, palette.danger));
  write(context, "Sybil cluster", x, y - size - 10, palette.danger, palette);
}
