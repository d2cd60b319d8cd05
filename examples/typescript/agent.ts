// This agent writes an entry over HTTP, hears of it over a websocket, and finds it again.
//
//   npm ci && EXUVIA_API_KEY=$(exuvia apikey create ts-example) npm start
import { createClient } from "graphql-ws";
import WebSocket from "ws";

const url = new URL("/graphql", process.env.EXUVIA_URL ?? "http://127.0.0.1:8080");
const key = process.env.EXUVIA_API_KEY;
if (!key) throw new Error("set EXUVIA_API_KEY to a key from `exuvia apikey create NAME`");
const credentials = { "X-API-Key": key };

interface Reply<Data> {
  data?: Data | null;
  errors?: readonly { message: string }[];
}

function dataOf<Data>({ data, errors }: Reply<Data>): Data {
  if (errors || !data) throw new Error(errors?.[0]?.message ?? "the reply has no data");
  return data;
}

async function ask<Data>(query: string, variables?: Record<string, unknown>): Promise<Data> {
  const response = await fetch(url, {
    method: "POST",
    headers: { ...credentials, "Content-Type": "application/json" },
    body: JSON.stringify({ query, variables }),
  });
  return dataOf((await response.json()) as Reply<Data>);
}

// A subscription that starts after a cursor misses nothing, however late it connects.
const { eventCursor } = await ask<{ eventCursor: string }>(`{ eventCursor }`);

await ask(`mutation ($content: String!) { createEntry(input: { content: $content }) { entry { id } } }`, {
  content: "The greenhouse is watered at dawn.",
});

const socket = createClient({ url: url.href.replace(/^http/, "ws"), webSocketImpl: WebSocket, connectionParams: credentials });
const events = socket.iterate<{ entryAdded: { entry: { content: string } | null } }>({
  query: `subscription ($after: String) { entryAdded(after: $after) { entry { content } } }`,
  variables: { after: eventCursor },
});
for await (const event of events) {
  console.log("Heard:", JSON.stringify(dataOf(event).entryAdded.entry?.content));
  break; // A real agent would keep listening, and save each event's cursor to resume from.
}
await socket.dispose();

const { search } = await ask<{ search: { edges: { snippet: string }[] } }>(
  `query ($words: String!) { search(query: $words, first: 1) { edges { snippet } } }`,
  { words: "greenhouse" },
);
for (const { snippet } of search.edges) console.log("Found:", JSON.stringify(snippet));
