import { connected } from "../api/live";
import { useStore } from "../api/store";

/** Says whether the page is following the server's events. */
export function Live() {
  const on = useStore(connected);
  return <span className={on ? "live on" : "live"}>{on ? "Live" : "Connecting"}</span>;
}
