// Envelopes with tweetnacl and ed2curve. It reads {seed, open, seal} as JSON from standard input:
// the envelopes to open and the texts to seal, both for the Ed25519 key of that seed.
import { json } from "node:stream/consumers";
import ed2curve from "ed2curve";
import nacl from "tweetnacl";

const bytes = (base64) => Buffer.from(base64, "base64");
const base64 = (raw) => Buffer.from(raw).toString("base64");

const request = await json(process.stdin);
const keys = ed2curve.convertKeyPair(nacl.sign.keyPair.fromSeed(Buffer.from(request.seed, "hex")));

function open(text) {
  const { ciphertext, nonce, ephemeralPublicKey } = JSON.parse(text);
  return Buffer.from(nacl.box.open(bytes(ciphertext), bytes(nonce), bytes(ephemeralPublicKey), keys.secretKey)).toString();
}

function seal(text) {
  const ephemeral = nacl.box.keyPair();
  const nonce = nacl.randomBytes(nacl.box.nonceLength);
  return JSON.stringify({
    version: 1,
    algorithm: "x25519-xsalsa20-poly1305",
    ephemeralPublicKey: base64(ephemeral.publicKey),
    nonce: base64(nonce),
    ciphertext: base64(nacl.box(Buffer.from(text), nonce, keys.publicKey, ephemeral.secretKey)),
  });
}

console.log(
  JSON.stringify({ public: [...keys.publicKey], secret: [...keys.secretKey], opened: request.open.map(open), sealed: request.seal.map(seal) }),
);
