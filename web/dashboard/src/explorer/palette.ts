import type { Grade } from "../api/graphql";

export const grades: Grade[] = ["S", "A", "B", "C", "D", "F"];

export type Palette = ReturnType<typeof readPalette>;

/** WebGL knows no CSS variables, so this asks the browser what the theme makes of them. */
export function readPalette(within: HTMLElement) {
  const probe = within.appendChild(document.createElement("span"));
  const read = (name: string) => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const palette = {
    grades: Object.fromEntries(grades.map((grade) => [grade, read(`grade-${grade}`)])),
    text: read("text"),
    surface: read("surface"),
    accent: read("accent"),
    danger: read("bad"),
    links: {
      ENDORSEMENT: read("endorsement"),
      VOUCH: read("vouch"),
      DECLARATION: read("declaration"),
      DENOUNCEMENT: read("denouncement"),
    },
    faded: read("faded"),
  };
  probe.remove();
  return palette;
}
