// Pays for EXUVIA_DID's score at EXUVIA_URL with @x402/fetch, from a wallet made for the occasion.
import assert from "node:assert/strict";
import { ExactEvmScheme } from "@x402/evm/exact/client";
import { decodePaymentResponseHeader, wrapFetchWithPayment, x402Client } from "@x402/fetch";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";

const { EXUVIA_URL, EXUVIA_DID } = process.env;
const wallet = privateKeyToAccount(generatePrivateKey());
const paying = wrapFetchWithPayment(fetch, new x402Client().register("eip155:8453", new ExactEvmScheme(wallet)));

const response = await paying(`${EXUVIA_URL}/guard/score/${EXUVIA_DID}`);
const body = await response.json();
assert.equal(response.status, 200, body.detail);
assert.equal(body.agent_did, EXUVIA_DID);

const receipt = decodePaymentResponseHeader(response.headers.get("Payment-Response"));
assert.deepEqual([receipt.success, receipt.payer, receipt.network], [true, wallet.address, "eip155:8453"]);
