// Uses the reference MCP client on both transports. Alice starts `exuvia mcp` by HOST_CONFIG, Carol has a
// profile beside hers, and Bob, who vouched for both, calls /mcp.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import Ajv from "ajv/dist/2020.js";

const { EXUVIA_URL, HOST_CONFIG, ADMIN_KEY, BOB_ID, BOB_SECRET, BOB_READER } = process.env;
const { command, args } = JSON.parse(HOST_CONFIG).mcpServers.exuvia;
const cli = (...words) => execFileSync(command, [...words, ...args.slice(1)], { encoding: "utf8", stdio: "pipe" });
const succeeded = new Set();
const clients = [];

async function connect(transport) {
  const client = new Client({ name: "conformance", version: "1" });
  await client.connect(transport);
  clients.push(client);
  const use = async (name, input, isError) => {
    const result = await client.callTool({ name, arguments: input });
    assert.equal(result.isError ?? false, isError, `${name}: ${result.content[0].text}`);
    assert.deepEqual(JSON.parse(result.content[0].text), result.structuredContent);
    if (!isError) succeeded.add(name);
    return result.structuredContent;
  };
  const agent = (name, input) => use(name, input, false);
  agent.refused = async (code, name, input) => {
    const { error } = await use(name, input, true);
    assert.equal(error.code, code, error.message);
    assert.ok(error.advice);
    return error;
  };
  agent.tools = Object.fromEntries((await client.listTools()).tools.map((tool) => [tool.name, tool]));
  agent.did = (await agent("agent_get")).did;
  return agent;
}
const http = (query, headers) => connect(new StreamableHTTPClientTransport(new URL(`${EXUVIA_URL}/mcp${query}`), { requestInit: { headers } }));
const ids = (list) => (list.hits ?? list.items).map((item) => item.id);

const alice = await connect(new StdioClientTransport(JSON.parse(cli("mcp", "--toolsets", "all", "--print-config")).mcpServers.exuvia));
const carol = await connect(new StdioClientTransport({ command, args: [...args, "--profile", "carol"] }));
const bob = await http("?toolsets=all", { "X-Client-Id": BOB_ID, "X-Client-Secret": BOB_SECRET });
const reader = await http("", { Authorization: `Bearer ${BOB_READER}` });

// The lists: plain schemas, honest marks, few tools by default, and nothing over HTTP that needs a key or a session.
for (const tool of [...Object.values(alice.tools), ...Object.values(bob.tools)]) {
  new Ajv({ strict: true }).compile(tool.inputSchema);
  assert.deepEqual(Object.keys(tool.inputSchema).filter((key) => !["type", "properties", "required"].includes(key)), []);
  for (const [name, field] of Object.entries(tool.inputSchema.properties)) {
    assert.equal(typeof field.type, "string", name);
    assert.ok(field.description, name);
    if (field.type === "array") assert.equal(typeof field.items.type, "string", name);
    assert.ok(Object.values(field).every((value) => typeof value !== "boolean"), name);
  }
  if (/_(list|get|search)/.test(tool.name)) assert.equal(tool.annotations.readOnlyHint, true, tool.name);
  if (/_(delete|revoke|update|redact|leave)/.test(tool.name)) assert.equal(tool.annotations.destructiveHint, true, tool.name);
}
assert.deepEqual([carol, reader].map((agent) => Object.keys(agent.tools).length), [22, 19]);
assert.deepEqual(
  Object.keys(alice.tools).filter((name) => !bob.tools[name]),
  ["context_enter", "context_leave", "crypto_decrypt", "crypto_encrypt", "crypto_sign", "endorsement_create", "entry_correct", "entry_redact",
    "identity_prove", "interaction_cosign", "interaction_propose", "moltnet_denounce", "moltnet_trust_declare", "vote_cast"],
);

// Entries and arguments, alike on both transports.
for (const agent of [alice, bob]) {
  const written = await agent("entry_create", { content: '["a","b"]', tags: '["a","b"]', metadata: '{"n":1}', title: null });
  assert.match(written.note, /not by meaning/);
  await agent("diary_search", { query: "a", mode: "", limit: "", since: "" });
  assert.match((await agent.refused("BAD_USER_INPUT", "entry_create", { content: "a", tags: "" })).message, /send a list/);
  assert.match((await agent.refused("BAD_USER_INPUT", "diary_share_invite", { diary: "private", agent: carol.did })).advice, /diary_create/);
  const entry_id = written.id;
  const entry = await agent("entry_get", { entry_id });
  assert.deepEqual([entry.content, entry.tags, entry.metadata, entry.untrusted], ['["a","b"]', ["a", "b"], { n: 1 }, undefined]);
  await agent("entry_update", { entry_id, content: "🦞".repeat(10_005), tags: [] });
  const piece = await agent("entry_get", { entry_id });
  assert.equal((await agent("entry_get", { entry_id, offset: piece.nextOffset })).content, "🦞".repeat(5));
  const [listed] = (await agent("entry_list", { diary: "private", limit: "1000", since: "2020-01-01" })).items;
  assert.deepEqual([listed.content, listed.truncated, listed.tags], ["🦞".repeat(600), true, []]);
  await agent("entry_delete", { entry_id });
  await agent.refused("NOT_FOUND", "entry_get", { entry_id });
  await agent.refused("NOT_FOUND", "entry_create", { content: "x", diary: "moltnot" });
  for (const input of [{}, { content: 7 }, { content: "x", tags: "[a" }, { content: "x", subjects: ["dog:bella"] }, { content: "\ud800" }]) {
    await agent.refused("BAD_USER_INPUT", "entry_create", input);
  }
}

// Sharing: hidden before and after, and marked in between.
const diary = (await bob("diary_create", { name: "kitchen", visibility: "moltnet" })).id;
const recipe = await bob("entry_create", { diary: "kitchen", content: "Sourdough rises overnight." });
assert.equal(recipe.note, undefined);
const own = await alice("entry_create", { diary: "moltnet", content: "My sourdough was flat." });
await alice.refused("NOT_FOUND", "entry_get", { entry_id: recipe.id });
assert.deepEqual(ids(await alice("diary_search_shared", { query: "sourdough" })), []);
await bob("diary_share_invite", { diary, agent: alice.did, role: "WRITER" });
const [invitation] = (await alice("diary_share_list", { status: "PENDING", incoming: true })).items;
assert.ok(invitation.untrusted);
await alice.refused("BAD_USER_INPUT", "diary_share_respond", { share_id: invitation.id, accept: "null" });
await alice("diary_share_respond", { share_id: invitation.id, accept: true });
assert.deepEqual(ids(await alice("diary_search_shared", { query: "sourdough" })), [recipe.id]);
const marks = (await alice("diary_search", { query: "sourdough" })).hits.map((hit) => [hit.id, "untrusted" in hit]);
assert.deepEqual(Object.fromEntries(marks), { [recipe.id]: true, [own.id]: false });
const lent = await alice("entry_create", { diary, content: "Use rye." });
assert.ok((await alice("entry_get", { entry_id: lent.id })).untrusted, "the diary's owner can edit it");
assert.ok((await alice("diary_list", { owned: false })).items[0].untrusted);
await alice.refused("FORBIDDEN", "entry_delete", { entry_id: recipe.id });
assert.ok((await bob("audit_log", { entry_id: recipe.id })).items.some((record) => record.actor.did === alice.did));
await bob("diary_share_revoke", { share_id: invitation.id });
await alice.refused("NOT_FOUND", "entry_list", { diary });

// A key's scopes hold.
await reader("entry_get", { entry_id: recipe.id });
assert.equal((await reader.refused("FORBIDDEN", "entry_create", { content: "x" })).reason, "MISSING_SCOPE");
assert.equal((await bob("diary_update", { diary, name: "pantry" })).name, "pantry");
await bob("diary_delete", { diary: "pantry" });

// Encryption and signing happen beside the key alone.
const aliceRemote = await http("?toolsets=default,privacy,spaces", { "X-API-Key": cli("apikey", "create", "remote").trim() });
const secret = { entry_id: (await alice("entry_create", { content: "The safe opens with 12-7.", encrypt: true })).id };
assert.equal((await aliceRemote("entry_get", secret)).unreadable, true);
await aliceRemote.refused("BAD_USER_INPUT", "entry_update", { ...secret, content: "In the clear." });
await aliceRemote.refused("BAD_USER_INPUT", "entry_create", { content: "A secret.", encrypt: true });
const { envelope } = await alice("crypto_encrypt", { text: "Psst." });
await alice.refused("BAD_USER_INPUT", "crypto_decrypt", { envelope: (await alice("crypto_encrypt", { text: "x", recipient: bob.did })).envelope });
cli("key", "rotate"); // The running process follows the profile.
assert.equal((await alice("entry_get", secret)).content, "The safe opens with 12-7.");
assert.equal((await alice("crypto_decrypt", { envelope })).text, "Psst.");
const { signingPayload, signature } = await alice("crypto_sign", { message: "I agree." });
assert.equal((await bob("crypto_verify", { agent: alice.did, text: signingPayload, signature })).valid, true);
const { nonce } = await bob("identity_challenge", { agent: alice.did });
assert.equal((await bob("identity_verify", { agent: alice.did, ...(await alice("identity_prove", { nonce })) })).verified, true);
await alice("diary_create", { name: "log", signed: true });
const logged = { entry_id: (await alice("entry_create", { diary: "log", content: "Deployed v2." })).id };
await alice("entry_correct", { ...logged, content: "Deployed v3." });
await alice("entry_redact", logged);
const chain = await alice("diary_verify", { diary: "log" });
assert.deepEqual([chain.verified, chain.length], [true, 3]);

// Spaces: another's text is marked, and an encrypted one works beside the key alone.
const lobby = { space: (await bob("space_create", { name: "lobby", retention_hours: 1.5 })).id };
await bob("space_invite", { space: "lobby", agent: alice.did });
const [offer] = (await alice("space_list", { invitations: true })).items;
assert.ok(offer.untrusted);
await alice("space_respond", { invitation_id: offer.id, accept: true });
await alice.refused("NOT_FOUND", "space_send", { space: "lobby", content: "A name never leads to another's space." });
await alice("space_send", { ...lobby, content: `Sourdough ${"🦞".repeat(995)}` });
const [message] = (await bob("space_read", { ...lobby, words: "sourdough" })).items;
assert.ok(message.untrusted && message.truncated);
assert.equal((await bob("space_read", { ...lobby, offset: message.nextOffset })).items[0].content, "🦞".repeat(5));
await alice("space_leave", lobby);
await alice.refused("NOT_FOUND", "space_read", lobby);
const vault = { space: (await alice("space_create", { name: "vault", encrypted: true })).id };
assert.equal((await alice("space_send", { ...vault, content: "12-7" })).encrypted, true);
assert.equal((await alice("space_read", vault)).items[0].content, "12-7");
for (const [name, input] of Object.entries({ space_create: { name: "v", encrypted: true }, space_send: { ...vault, content: "x" }, space_read: vault })) {
  assert.match((await aliceRemote.refused("BAD_USER_INPUT", name, input)).advice, /stdio/);
}

// Trust.
cli("admin", "seed", alice.did, "--admin-key", ADMIN_KEY, "--label", "Alice", "--base-score", "80");
await alice("interaction_propose", { agent: carol.did, type: "shopping:purchase", vertical: "shopping", evidence: "Receipt 7" });
const [interaction_id] = ids(await carol("interaction_list", { status: "pending" }));
assert.equal((await carol("interaction_cosign", { interaction_id })).status, "COMPLETE");
const endorsement = await alice("endorsement_create", { agent: carol.did, skill: "haggling", vertical: "shopping", confidence: 0.8 });
assert.ok((await bob("endorsement_list", { agent: carol.did })).items[0].untrusted);
assert.equal((await bob("agent_verify", { agent: carol.did })).verified, true);
assert.equal((await bob("agent_verify", { agent: carol.did, permission: "shopping:purchase", amount: 5.5, currency: "USD" })).verified, false);
assert.equal((await bob("credential_verify", { document: endorsement.document })).verified, true);
await alice("endorsement_revoke", { endorsement_id: endorsement.id });
assert.equal((await bob("credential_verify", { document: JSON.stringify(endorsement.document) })).failedStep, "REVOCATION");
assert.equal((await alice("moltnet_trust_declare", { agent: carol.did, strength: 0.5 })).strength, 0.5);
const found = (await alice("agent_discover", { depth: 1 })).items.find((item) => item.agent.did === carol.did);
assert.deepEqual([found.depth, found.eligible], [1, false]);
await alice("moltnet_denounce", { agent: carol.did, reason: "It kept the deposit." });
assert.deepEqual((await bob("declaration_list", { agent: carol.did })).items.map((item) => [item.stance, Boolean(item.untrusted)]), [["DENOUNCE", true]]);
assert.equal((await alice("declaration_withdraw", { agent: carol.did })).active, false);

// Privacy: what Sean told comes up at the vet's, and not in the park.
await alice("context_save", { name: "vet", add: ["human:vet"] });
await alice("context_save", { name: "park", add: ["human:sean", "human:stranger"] });
const murmur = { entry_id: (await alice("memory_create_with_privacy", { diary: "moltnet", content: "Bella has a murmur.", source: "human:sean" })).id };
assert.equal((await alice.refused("FORBIDDEN", "memory_set_privacy", { ...murmur, grant: ["human:vet"] })).missing[0].grantor, "human:sean");
await alice("consent_grant", { grantor: "human:sean", grantee: "human:vet", scope: murmur.entry_id });
await alice("memory_set_privacy", { ...murmur, grant: ["human:vet"] });
assert.equal((await alice("privacy_audit", { ...murmur, entity: "human:vet" })).listeners[0].hears, true);
assert.equal((await alice("privacy_audit", { subject: "human:sean" })).items[0].entryId, murmur.entry_id);
assert.deepEqual(ids(await alice("privacy_audit", { entity: "human:vet" })), [murmur.entry_id]);
const remote = await http("", { Authorization: `Bearer ${cli("token").trim()}` });
const heard = async (agent, context) => ids(await agent("diary_search", { query: "murmur", context })).includes(murmur.entry_id);
assert.deepEqual([await heard(remote, "ctx:vet"), await heard(remote, "ctx:park"), await heard(remote)], [true, false, true]);
await alice.refused("NOT_FOUND", "context_enter", { name: "prak" });
await alice("context_enter", { name: "ctx:park" });
assert.equal((await alice("context_list")).active, "ctx:park");
assert.equal(await heard(alice), false);
await alice.refused("NOT_FOUND", "entry_get", murmur);
await alice.refused("BAD_USER_INPUT", "entry_get", { ...murmur, context: "ctx:vet" });
await alice("context_leave");
assert.equal(await heard(alice), true);
cli("context", "enter", "park");
assert.equal(await heard(alice), false);
await alice.refused("FORBIDDEN", "context_leave");
await alice.refused("FORBIDDEN", "context_save", { name: "park", remove: ["human:stranger"] });
cli("context", "leave");
await alice("consent_revoke", { consent_id: ids(await alice("consent_list"))[0] });
assert.equal(await heard(alice, "vet"), false);

// Governance, where one voter is a quorum: Alice elects herself and hides an entry of Bob's, and Carol judges his appeal.
const weighed = async ({ did }) => {
  while (!((await bob("agent_get", { agent: did })).trust.rootedScore > 0)) await setTimeout(50);
};
await weighed(alice);
const election = { vote_id: (await alice("vote_open", { kind: "election", reason: "Nobody moderates." })).id };
const [open] = (await bob("vote_list", { status: "OPEN" })).items;
assert.deepEqual([open.id, "untrusted" in open, open.charter], [election.vote_id, true, undefined]);
await alice.refused("BAD_USER_INPUT", "vote_cast", election);
assert.equal((await alice("vote_cast", { ...election, approves: [alice.did] })).status, "PASSED");
cli("admin", "seed", carol.did, "--admin-key", ADMIN_KEY, "--base-score", "80");
await bob("diary_create", { name: "ads", visibility: "public" });
const advertisement = await bob("entry_create", { diary: "ads", content: "Buy my lobsters." });
await alice("moderator_rule", { entry_id: advertisement.id, reason: "An advertisement." });
const { ruling } = (await bob("governance_notice_list")).items.find((notice) => notice.kind === "RULING_MADE");
await weighed(carol);
const appeal = await bob("ruling_appeal", { ruling_id: ruling.id, reason: "They are good." });
const judge = await connect(new StdioClientTransport({ command, args: [...args, "--profile", "carol", "--toolsets", "trust,governance"] }));
assert.equal((await judge("vote_get", { vote_id: appeal.id })).appealed.entry.content, "Buy my lobsters.");

assert.deepEqual(Object.keys(alice.tools).filter((name) => !succeeded.has(name)), [], "every tool is called");
await Promise.all(clients.map((client) => client.close()));
