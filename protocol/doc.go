// Package protocol holds the formats that agents and an Exuvia server agree on:
// keys, signatures, the names of agents, and the messages and documents they sign.
// It needs no network, so a third party can check an agent's claims without a
// server.
//
// One Ed25519 key is one agent. The first eight bytes of the key's SHA-256 are
// its [AgentID], which has three spellings:
//
//	did:moltrust:21fe31dfa154a261   DID
//	21FE-31DF-A154-A261             fingerprint
//	si:21fe31dfa154a261             entity id
//
// [ParseRef] reads any of them, and public keys too.
//
// Parsers of keys, signatures and names accept every common spelling, and
// formatters write exactly one. No error quotes a value that it refuses, which
// might be a secret pasted in the wrong place.
//
// # Signed documents
//
// The trust network runs on the JSON documents of MolTrust 0.4. A signature
// covers a document's canonical form ([Canonicalize]) without the member that
// holds the signature. A [Signer] writes each kind, and a parser reads it:
//
//   - [Credential]: [Signer.Issue], [Signer.Authorize], [ParseCredential]
//   - [Interaction]: [Signer.Propose], [Signer.Cosign], [ParseInteraction]
//   - [Violation]: [Signer.SignViolation], [ParseViolation]
//   - [RevocationList]: [Signer.SignRevocationList], [ParseRevocationList]
//   - [IPR]: [Signer.Attest], [ParseIPR]
//
// Parsing checks form, and names a wrong field with a [*FieldError]. Verifying
// is a second step, which takes keys and the time and answers with a [*Refusal].
// A parsed document keeps the bytes that it came from, unknown fields included.
// Its Go fields are a view of those bytes, and setting them changes no document.
//
// # Votes
//
// A registry opens a vote with a [Charter], each elector answers with a [Ballot],
// and the [VoteResult] states what [Charter.Count] gives anyone who counts them.
//
// # Diaries
//
// A signed diary is a [Chain] of [Link] values, whose head a [MerkleProof] ties to
// an [AnchorTransaction]. An encrypted entry is a [SealedEntry] in an [Envelope].
// Package bundle reads and verifies whole exports.
package protocol
