import type { Palette } from "./palette";

/** A node on the screen, in pixels. */
export interface Spot {
  x: number;
  y: number;
  size: number;
}

// A cluster that is spread wider than this would only circle its bystanders.
const widestOutline = 160;
const lineHeight = 15;

/** What is drawn in 2D over one frame of WebGL: rings, the outlines of sybil clusters, and names. */
export class Marks {
  readonly #context: CanvasRenderingContext2D;
  readonly #palette: Palette;
  readonly #written: { x: number; y: number; width: number }[] = [];

  constructor(context: CanvasRenderingContext2D, palette: Palette) {
    this.#context = Object.assign(context, {
      font: "500 12px Inter, system-ui, sans-serif",
      textAlign: "center",
      lineJoin: "round",
    });
    this.#palette = palette;
  }

  ring({ x, y, size }: Spot, colour: string, width = 1.5) {
    const context = Object.assign(this.#context, { strokeStyle: colour, lineWidth: width });
    context.beginPath();
    context.arc(x, y, size + 3, 0, 2 * Math.PI);
    context.stroke();
  }

  cluster(members: Spot[]) {
    const { danger } = this.#palette;
    members.forEach((member) => this.ring(member, danger));
    const mean = (axis: "x" | "y") => members.reduce((sum, member) => sum + member[axis], 0) / members.length;
    const [x, y] = [mean("x"), mean("y")];
    const size = Math.max(...members.map((member) => Math.hypot(member.x - x, member.y - y) + member.size)) + 10;
    if (size > widestOutline) return;
    this.#context.save();
    this.#context.setLineDash([5, 4]);
    this.ring({ x, y, size }, danger, 1);
    Object.assign(this.#context, { fillStyle: danger, globalAlpha: 0.07 }).fill();
    this.#context.restore();
    this.#write("Sybil cluster", x, y - size - 10, danger);
  }

  /** A name that would cover an earlier one is left out, so give the most important first. */
  name({ x, y, size }: Spot, text: string) {
    this.#write(text, x, y + size + 18, this.#palette.text);
  }

  #write(text: string, x: number, y: number, colour: string) {
    const width = this.#context.measureText(text).width + 8;
    if (this.#written.some((other) => Math.abs(other.y - y) < lineHeight && 2 * Math.abs(other.x - x) < other.width + width))
      return;
    this.#written.push({ x, y, width });
    // A halo in the background's colour keeps text legible over links.
    const context = Object.assign(this.#context, { lineWidth: 4, strokeStyle: this.#palette.surface, fillStyle: colour });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}
