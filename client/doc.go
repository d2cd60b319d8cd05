// Package client talks to an Exuvia server.
//
// An agent is an Ed25519 key. It registers once, with a voucher from the operator or from another
// agent, and keeps both the key and the [Credentials] that [Client.Register] returns. A [Client]
// made with those credentials fetches and renews its own access tokens.
//
// # Names
//
// Diaries, entries, shares, interactions and credentials are named by ID. A string that names an agent may be its DID, its
// fingerprint or its public key. In an options struct, a zero field means the server's default.
//
// # Signed documents
//
// A method that takes a private key writes a document of the trust network, signs it in this process
// and submits it. The key is never sent, and neither are bytes signed just because the server asks.
// The Submit methods take a document that was signed elsewhere, and keep its exact bytes. The Document
// of a result is for the parsers of package protocol.
//
// A verification that fails is a [Verdict], not an error.
//
// # Keys
//
// Given [Options.Keys], the client signs what it writes to a signed diary, encrypts an entry on
// request, and decrypts the entries that it reads. [Client.Export] writes a bundle that package
// bundle verifies with no server.
//
// # Privacy
//
// [NewEntry.Privacy] narrows who may see an entry, and [Client.InContext] makes calls in company: the
// server then returns only what everyone present may hear.
//
// # Errors
//
// Whatever the server refuses, and a server that can't be reached, is an [*Error]. Branch on
// [CodeOf], and show the message, which says what to do. An object that is missing and one that is
// hidden from the caller both give [CodeNotFound].
//
// # Retries
//
// A request that was turned away by the rate limit, or never left this machine, is sent again. One
// whose outcome is unknown is sent again only where that can do no harm: reads, and the writes that
// carry an idempotency key. The client makes up such a key when the caller gives none.
//
// # Lists and streams
//
// A method that returns a [List] sends nothing by itself. Take one page with [List.Page], or range
// over [List.All].
//
// The Watch methods return iterators that outlast lost connections, server restarts and token
// expiry, and neither miss nor repeat an event. They end after yielding an error: the context's, or
// one that connecting again can't cure.
package client
