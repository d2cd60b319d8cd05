// A peer that shares no code with Exuvia. It reads one request as JSON from
// standard input, and writes its answer to standard output:
//
//   node peer.mjs sign     {seeds}             one signed document of each kind
//   node peer.mjs verify   {seeds, documents}  each one's hash, or null if forged
import { createHash, createPrivateKey, createPublicKey, randomUUID, sign, verify } from "node:crypto";
import { json } from "node:stream/consumers";
import canonicalize from "canonicalize";

const pkcs8Header = "302e020100300506032b657004220420";
const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const bytes = (payload) => Buffer.from(canonicalize(payload));

function agent(seed) {
  const key = createPrivateKey({ key: Buffer.from(pkcs8Header + seed, "hex"), format: "der", type: "pkcs8" });
  const publicKey = createPublicKey(key);
  const raw = Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url");
  return {
    did: `did:moltrust:${sha256(raw).slice(0, 16)}`,
    sign: (payload) => sign(null, bytes(payload), key).toString("base64url"),
    signed: (payload, signature) => verify(null, bytes(payload), publicKey, Buffer.from(signature, "base64url")),
  };
}

function signAll([alice, bob]) {
  const now = "2026-03-28T10:00:00.000Z";
  const later = "2026-04-27T12:00:00+02:00";
  const hash = `sha256:${sha256("receipt")}`;
  // Canonicalizers tend to disagree on these, and no parser knows the field.
  const extra = { "😀": [1e30, 1e-7, 0.1 + 0.2, -0], "\ufb33": "<é\u2028\u0001>", 10: null, 9: {} };
  const prove = (fields) => {
    const payload = { ...fields, extra };
    const proof = {
      type: "Ed25519Signature2020",
      created: now,
      verificationMethod: `${alice.did}#key-1`,
      proofPurpose: "assertionMethod",
      proofValue: alice.sign(payload),
    };
    return { ...payload, proof };
  };
  const credential = (type, claims) =>
    prove({
      "@context": ["https://www.w3.org/2018/credentials/v1", "https://moltrust.ch/credentials/v1"],
      type: ["VerifiableCredential", type],
      issuer: alice.did,
      issuanceDate: now,
      expirationDate: later,
      credentialSubject: { id: bob.did, ...claims },
    });
  const grant = { permissions: ["shopping:purchase"], verticals: ["shopping"], currency: "USDC" };
  const interaction = {
    schema_version: "1.0",
    interaction_id: randomUUID(),
    participants: [
      { did: alice.did, role: "buyer" },
      { did: bob.did, role: "seller" },
    ],
    interaction_type: "shopping:purchase",
    vertical: "shopping",
    timestamp: now,
    evidence_hash: hash,
    extra,
  };
  const ipr = {
    schema_version: "1.0",
    agent_did: alice.did,
    output_hash: hash,
    output_type: "prediction",
    confidence: 0.87,
    produced_at: now,
    extra,
  };
  return {
    tier: credential("TrustTier0Credential", { tier: 0 }),
    endorsement: credential("SkillEndorsementCredential", { skill: "audit", vertical: "skill", confidence: 0.85, evidence_hash: hash }),
    authorization: credential("AgentAuthorizationCredential", { ...grant, maxTransactionValue: 500.1, delegationDepth: 0 }),
    envelope: prove({
      schema_version: "1.0",
      envelope_id: randomUUID(),
      principal_did: alice.did,
      agent_did: bob.did,
      issued_at: now,
      expires_at: later,
      scope: { ...grant, delegation_allowed: false, rate_limits: { max_requests_per_hour: 100 } },
      constraints: { time_window: { start: "08:00", end: "22:00", timezone: "Europe/Zurich" } },
      caep_policy: { trust_score_minimum: 50, action_on_breach: "suspend" },
    }),
    violation: prove({
      violation_id: randomUUID(),
      agent_did: bob.did,
      violation_type: "sybil_detected",
      severity: "high",
      penalty: 20,
      recorded_at: now,
      recorded_by: alice.did,
    }),
    revocations: prove({
      type: "RevocationList",
      issuer: bob.did,
      registry: alice.did,
      issued_at: now,
      cache_ttl_seconds: 300,
      revoked: [{ id: hash, hash, revoked_at: now }],
    }),
    interaction: {
      ...interaction,
      signatures: [alice, bob].map((a) => ({ did: a.did, signature: a.sign(interaction), signed_at: now })),
    },
    ipr: { ...ipr, agent_signature: alice.sign(ipr) },
  };
}

function hashIfGenuine(agents, { proof, signatures, agent_signature, ...payload }) {
  const claims = signatures ?? [
    proof
      ? { did: proof.verificationMethod.split("#")[0], signature: proof.proofValue }
      : { did: payload.agent_did, signature: agent_signature },
  ];
  const genuine = claims.every(({ did, signature }) => agents.find((a) => a.did === did)?.signed(payload, signature));
  return genuine && claims.length > 0 ? `sha256:${sha256(bytes(payload))}` : null;
}

const { seeds, documents } = await json(process.stdin);
const agents = seeds.map(agent);
const answer =
  process.argv[2] === "sign"
    ? signAll(agents)
    : Object.fromEntries(Object.entries(documents).map(([kind, document]) => [kind, hashIfGenuine(agents, document)]));
console.log(JSON.stringify(answer, null, 2));
