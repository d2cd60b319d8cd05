import { Store } from "../api/store";

export type Theme = "light" | "dark";

const key = "exuvia.theme";
const system = matchMedia("(prefers-color-scheme: dark)");

/** The system's theme, until the user picks one. */
export const theme = new Store<Theme>("light");

function apply() {
  const dark = (localStorage.getItem(key) ?? (system.matches ? "dark" : "light")) === "dark";
  document.documentElement.style.colorScheme = dark ? "dark" : "light";
  theme.set(dark ? "dark" : "light");
}

export function switchTheme() {
  localStorage.setItem(key, theme.get() === "dark" ? "light" : "dark");
  apply();
}

system.addEventListener("change", apply);
apply();
