// Package bundle reads, writes and verifies what an Exuvia server exports: all of
// an agent's data, one diary or one vote. It needs no server.
//
// A bundle is JSON Lines in UTF-8. Each line is a [Record], whose "kind" says
// which. The first is a [Header] and the last an [End], so a file that was cut
// short is noticed. A record comes after those that it refers to, so a bundle of
// any size is read in one pass.
//
// Within a version the format only grows. Readers pass over members and kinds
// that they do not know.
package bundle
