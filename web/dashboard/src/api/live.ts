import { print } from "graphql";
import { createClient, type Client } from "graphql-ws";
import { useEffect, useEffectEvent, useState } from "react";
import { graphql, type Operation } from "./graphql";
import { cache } from "./hooks";
import { bearer, passes, request } from "./request";
import { tokens } from "./session";
import { Store, useStore } from "./store";

const EventCursor = graphql(`
  query EventCursor {
    eventCursor
  }
`);

const credentialsRefused = 4403;
const retryMs = 2000;

/** Whether events are arriving. */
export const connected = new Store(false);

let socket: { token: string | null; client: Client } | undefined;

/** All streams share one socket, which signs in once and so is replaced with the token. */
function clientFor(token: string | null) {
  if (socket?.token === token) return socket.client;
  void socket?.client.dispose();
  connected.set(false);
  const client: Client = createClient({
    url: `${location.origin.replace(/^http/, "ws")}/graphql`,
    connectionParams: bearer(token),
    lazyCloseTimeout: 10_000,
    retryAttempts: Infinity,
    shouldRetry: () => true,
    retryWait: (tries) => new Promise((resolve) => setTimeout(resolve, Math.min(tries + 1, 10) * retryMs * Math.random())),
    on: {
      connected: () => connected.set(true),
      closed: (event) => {
        if (socket?.client !== client) return;
        connected.set(false);
        // A request finds out whether the session is over, and signs out if so.
        if ((event as CloseEvent).code === credentialsRefused) request(EventCursor, {}).catch(() => undefined);
      },
    },
  });
  socket = { token, client };
  return client;
}

/** Streams that start together share one request. */
const now = (token: string | null) =>
  cache.fetchQuery({ queryKey: ["EventCursor", token], queryFn: () => request(EventCursor, {}) });

/**
 * Calls `onEvent` for each event from now on. After a lost connection it resumes where it was.
 * It returns whether "now" is fixed yet: a list that is fetched only then misses nothing.
 */
export function useLive<Event extends { cursor: string }, Variables extends { after?: string | null }>(
  operation: Operation<{ event: Event }, Variables>,
  variables: NoInfer<Variables>,
  onEvent: (event: Event) => void,
) {
  const token = useStore(tokens.agent);
  const handle = useEffectEvent(onEvent);
  const subject = JSON.stringify(variables);
  const [following, setFollowing] = useState(false);
  useEffect(() => {
    let left = false;
    let stop = () => {};
    const subscribe = ({ eventCursor }: { eventCursor: string }) => {
      if (left) return;
      setFollowing(true);
      // The client sends this same object again when it reconnects.
      const position = { ...JSON.parse(subject), after: eventCursor };
      stop = clientFor(token).subscribe<{ event: Event }>(
        { query: print(operation), variables: position },
        {
          next: ({ data }) => {
            if (!data) return;
            position.after = data.event.cursor;
            handle(data.event);
          },
          // Any other refusal meets the page's own query too, which shows it.
          error: (errors) => passes(errors) && setTimeout(subscribe, retryMs, { eventCursor: position.after }),
          complete: () => {},
        },
      );
    };
    const start = () => void (left || now(token).then(subscribe, () => setTimeout(start, retryMs)));
    start();
    return () => {
      left = true;
      stop();
    };
  }, [operation, subject, token]);
  return following;
}
