// Uses graphql-ws's client against EXUVIA_URL, as the agent whose token is EXUVIA_TOKEN.
import assert from "node:assert/strict";
import { createClient } from "graphql-ws";
import WebSocket from "ws";

const url = `${process.env.EXUVIA_URL.replace(/^http/, "ws")}/graphql`;
const signedIn = { Authorization: `Bearer ${process.env.EXUVIA_TOKEN}` };
const connect = (options) => createClient({ url, webSocketImpl: WebSocket, retryWait: async () => {}, ...options });

// run returns the one result of an operation that then completes.
async function run(client, query, variables) {
  const results = [];
  for await (const result of client.iterate({ query, variables })) results.push(result);
  assert.equal(results.length, 1);
  return results[0];
}

let credentials = signedIn;
const client = connect({ connectionParams: () => credentials, lazyCloseTimeout: 60_000 });
const write = async (content) => {
  const { data } = await run(client, `mutation($content: String!) { createEntry(input: {content: $content}) { entry { id } } }`, { content });
  return data.createEntry.entry.id;
};

const { data } = await run(client, `{ viewer { did } }`);
assert.equal(data.viewer.did, process.env.EXUVIA_DID);

const events = client.iterate({ query: `subscription { entryAdded { entry { id content } } }` });
for (const content of ["The first.", "The second. 🦞"]) {
  const id = await write(content);
  assert.deepEqual((await events.next()).value.data.entryAdded.entry, { id, content });
}
await events.return();

// A field's error is a result, and a request's error ends its operation alone.
const blank = await run(client, `mutation { createEntry(input: {content: " "}) { entry { id } } }`);
assert.equal(blank.errors[0].extensions.field, "content");
for (const query of [`{ nonsense }`, `{`, `subscription { entryAdded(after: "nonsense") { cursor } }`]) {
  await assert.rejects(run(client, query), (errors) => errors[0].extensions.code === "BAD_USER_INPUT");
}

const forger = connect({ connectionParams: { Authorization: "Bearer forged" }, retryAttempts: 0 });
await assert.rejects(run(forger, `{ viewer { did } }`), (closed) => closed.code === 4403);

// When a token stops working, the client connects again by itself with its next one.
const key = await run(client, `mutation { createApiKey(input: {name: "next"}) { secret } }`);
credentials = { "X-API-Key": key.data.createApiKey.secret };
await run(client, `mutation { rotateClientSecret { clientId } }`);
assert.ok(await write("After the token was revoked."));
await client.dispose();
process.exit();
