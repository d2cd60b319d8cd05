import { Store } from "./store";

/** A browser can be signed in as one agent and as the operator at once. */
export type Role = "agent" | "operator";

/** The bearer token of each role, or null. The server takes an API key as one too. */
export const tokens: Record<Role, Store<string | null>> = {
  agent: new Store(stored("agent")),
  operator: new Store(stored("operator")),
};

function key(role: Role) {
  return `exuvia.${role}`;
}

function stored(role: Role) {
  return sessionStorage.getItem(key(role)) ?? localStorage.getItem(key(role));
}

/** A session ends by itself, so all tabs share it. An API key may never end, so it goes with its tab. */
export function keep(role: Role, token: string, where: "browser" | "tab") {
  sessionStorage.removeItem(key(role));
  (where === "tab" ? sessionStorage : localStorage).setItem(key(role), token);
  tokens[role].set(token);
}

export function forget(role: Role) {
  (sessionStorage.getItem(key(role)) ? sessionStorage : localStorage).removeItem(key(role));
  tokens[role].set(stored(role));
}

addEventListener("storage", () => {
  for (const role of ["agent", "operator"] as const) {
    if (tokens[role].get() !== stored(role)) tokens[role].set(stored(role));
  }
});
