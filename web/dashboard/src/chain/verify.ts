// The checks of a signed diary, as docs/formats.md gives them. Every signed byte is rebuilt here from what the page
// shows, so the server's word counts for nothing. WebCrypto is not used, since it is missing over plain HTTP.
import * as ed25519 from "@noble/ed25519";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import canonicalize from "canonicalize";
import type { Link, Proof } from "./link";

ed25519.hashes.sha512 = sha512;

/** The first link at which a chain stops proving anything. */
export class Break extends Error {
  constructor(sequence: number, what: string) {
    super(`Link ${sequence}: ${what}.`);
  }
}

const decode = (text: string) => Uint8Array.from(atob(text.replace("ed25519:", "")), (char) => char.charCodeAt(0));
const hashOf = (bytes: Uint8Array) => `sha256:${bytesToHex(sha256(bytes))}`;
const signs = (key: string, text: string, signature: string) =>
  ed25519.verify(decode(signature), utf8ToBytes(text), decode(key), { zip215: false });

/** Checks a diary's links as they are given to it, oldest first. */
export class Chain {
  readonly hashes: string[] = [];
  texts = 0;
  readonly #diary: string;
  /** The links that have no text to correct or redact. */
  readonly #spent = new Set<number>();
  /** The entries without text that no redaction has accounted for yet. */
  readonly #erased = new Set<number>();

  constructor(diary: string) {
    this.#diary = diary;
  }

  get head() {
    return this.hashes.at(-1) ?? "genesis";
  }

  append(link: Link) {
    const next = this.hashes.length + 1;
    const earlier = link.redacts ?? link.corrects;
    const require = (holds: boolean, otherwise: string) => {
      if (!holds) throw new Break(next, otherwise);
    };
    require(link.sequence === next, "it is missing or out of place");
    require(holdsKey(link.author, link.publicKey), "its key is not its author's");
    require(signs(link.publicKey, payload(this.#diary, link), link.signature), "its author did not sign it as it stands");
    require(link.previous === this.head, "it was signed to follow another link");
    require(link.redacts === null
      ? link.textHash !== null
      : link.textHash === null && link.corrects === null, "it must either add an entry or redact one");
    require(earlier === null || (earlier > 0 && earlier < next && !this.#spent.has(earlier)), "it refers to no earlier entry");
    if (link.redacts !== null) {
      this.#spent.add(next).add(link.redacts);
      this.#erased.delete(link.redacts);
    } else if (link.entry?.redacted) {
      this.#erased.add(next);
    } else if (link.entry) {
      const { salt, title, content, tags, metadata } = link.entry;
      require(hashOf(utf8ToBytes(canonicalize({ salt, title, content, tags, metadata }) ?? "")) ===
        link.textHash, "the entry's text is not what its author signed");
      this.texts++;
    }
    this.hashes.push(hashOf(decode(link.signature)));
  }

  /** Makes the check that needs all links. */
  close() {
    for (const sequence of this.#erased)
      throw new Break(sequence, "the entry's text is gone, and no redaction accounts for that");
  }

  /** Checks that the link at `sequence` is under an anchored root. */
  checkAnchor(sequence: number, proof: Proof) {
    const leaf = this.hashes[sequence - 1];
    if (!leaf) throw new Break(this.hashes.length + 1, `it is missing, though link ${sequence} was anchored`);
    if (rootOf(leaf, proof) !== proof.root) throw new Break(sequence, "it is not the link that was anchored");
  }
}

function payload(diary: string, link: Link) {
  const [seconds, fraction = ""] = link.createdAt.slice(0, -1).split(".");
  const signed = canonicalize({
    type: "ExuviaDiaryLink",
    schema_version: "1.0",
    diary,
    sequence: link.sequence,
    author: link.author.did,
    previous: link.previous,
    created_at: `${seconds}.${fraction.padEnd(6, "0")}Z`,
    text_hash: link.textHash ?? undefined,
    corrects: link.corrects ?? undefined,
    redacts: link.redacts ?? undefined,
  });
  return signed ?? "";
}

/** A DID is made from its agent's first key, and each key signs over to the next. */
function holdsKey({ did, keys }: Link["author"], wanted: string) {
  let previous: string | undefined;
  for (const { publicKey, oldKeySignature } of keys) {
    const bound = previous
      ? oldKeySignature !== null && signs(previous, `exuvia:rotate:v1:${did}:${previous}:${publicKey}`, oldKeySignature)
      : did === `did:moltrust:${bytesToHex(sha256(decode(publicKey))).slice(0, 16)}`;
    if (!bound || publicKey === wanted) return bound;
    previous = publicKey;
  }
  return false;
}

function rootOf(leaf: string, { siblings, index }: Proof) {
  const raw = (hash: string) => hexToBytes(hash.replace("sha256:", ""));
  return siblings.reduce(
    (node, sibling, level) =>
      hashOf((index >> level) & 1 ? concatBytes(raw(sibling), raw(node)) : concatBytes(raw(node), raw(sibling))),
    leaf,
  );
}
