// Checks the anchors of the IPRs in IPR_IDS with viem, taking nothing on the
// server's word but the sender's address, ANCHOR_SENDER.
import assert from "node:assert/strict";
import { concat, createPublicClient, hexToString, http, isAddressEqual, sha256, stringToHex } from "viem";

const { EXUVIA_URL, IPR_IDS, ANCHOR_SENDER, ETH_RPC_URL = `${EXUVIA_URL}/chain` } = process.env;
const chain = createPublicClient({ transport: http(ETH_RPC_URL, { batch: true }) });

// RFC 8785, for a record whose fields hold no objects.
const canonical = (record) => JSON.stringify(record, Object.keys(record).sort());

for (const id of IPR_IDS.split(",")) {
  const ipr = await (await fetch(`${EXUVIA_URL}/vc/ipr/${id}`)).json();
  const { agent_signature, ...signed } = ipr.record;

  const { proof, leaf_index } = ipr.merkle_proof;
  const root = proof.reduce(
    (node, sibling, level) => sha256(concat((leaf_index >> level) & 1 ? [sibling, node] : [node, sibling])),
    sha256(stringToHex(canonical(signed))),
  );

  const hash = ipr.anchor_tx;
  const [tx, receipt] = await Promise.all([chain.getTransaction({ hash }), chain.getTransactionReceipt({ hash })]);
  assert.equal(hexToString(tx.input), `MolTrust/DocumentIntegrity/1 SHA256:${root.slice(2)}`);
  assert.ok(isAddressEqual(tx.from, ANCHOR_SENDER) && isAddressEqual(tx.to, ANCHOR_SENDER));
  assert.deepEqual([tx.value, receipt.status, receipt.blockNumber], [0n, "success", BigInt(ipr.anchor_block)]);

  const block = await chain.getBlock({ blockNumber: receipt.blockNumber });
  assert.equal(Number(block.timestamp) * 1000, Date.parse(ipr.anchor.block_time));
}
