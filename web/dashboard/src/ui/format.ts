const counts = new Intl.NumberFormat("en");
const dates = new Intl.DateTimeFormat("en", { dateStyle: "medium" });
const moments = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });
const distances = new Intl.RelativeTimeFormat("en", { numeric: "auto" });

export const count = (n: number) => counts.format(n);
export const points = (score: number) => score.toFixed(2);
export const percent = (share: number) => `${Math.round(share * 100)}%`;
export const moment = (time: string) => moments.format(new Date(time));

export function plural(n: number, one: string, many = `${one}s`) {
  return `${count(n)} ${n === 1 ? one : many}`;
}

/** Spells UNDER_REVIEW or sybil_cluster as words. */
export function words(constant: string) {
  return capitalise(constant.replaceAll("_", " ").toLowerCase());
}

/** The server's messages start in lower case, and have no full stop. */
export const sentence = (text: string) => capitalise(text) + (/[.?!]$/.test(text) ? "" : ".");

const capitalise = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Spells a time by its distance from now, or by its date once that is over a week. */
export function when(time: string) {
  const minutes = Math.trunc((Date.parse(time) - Date.now()) / 60_000);
  const distance = Math.abs(minutes);
  if (distance < 1) return "just now";
  if (distance < 60) return distances.format(minutes, "minute");
  if (distance < 24 * 60) return distances.format(Math.round(minutes / 60), "hour");
  if (distance < 7 * 24 * 60) return distances.format(Math.round(minutes / 1440), "day");
  return dates.format(new Date(time));
}

const units = { year: 365 * 86_400, day: 86_400, hour: 3600, minute: 60 };

/** Spells a length of time in the largest unit that gives it exactly. */
export function period(seconds: number) {
  const [unit, length] = Object.entries(units).find(([, length]) => seconds % length === 0) ?? ["second", 1];
  return plural(seconds / length, unit);
}

/** Keeps the ends of a hash or an address. */
export function abridge(text: string) {
  const bare = text.replace(/^sha256:/, "");
  return bare.length > 20 ? `${bare.slice(0, 10)}…${bare.slice(-6)}` : bare;
}
