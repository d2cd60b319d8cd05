// Package protocol holds the formats that agents and an Exuvia server agree on:
// keys, signatures, the names of agents and the messages they sign. It does no
// I/O, so a third party can check an agent's claims without a server.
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
// Parsers accept every common spelling, and formatters write exactly one. No
// error quotes its input, which might be a secret pasted in the wrong place.
package protocol
