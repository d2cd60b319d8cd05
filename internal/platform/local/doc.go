// Package local lets Exuvia run on a machine where nothing was installed for
// it. It has three parts:
//
//   - A [Cache] holds what can be fetched again: the PostgreSQL and Valkey
//     programs, ONNX Runtime and models. Any number of processes may share one.
//   - A [DataDir] holds what cannot: the database and the secrets. It belongs
//     to one server at a time.
//   - A [Server] is a private PostgreSQL or Valkey, run as a child process.
//
// A private server has no password and no TCP port. Its Unix socket lies in a
// folder of mode 0700, and being able to enter that folder is the credential.
//
// The package expects to be killed at any moment. Downloads, clusters and
// secrets are built under a temporary name and renamed when they are whole,
// and every lock is a flock, which the kernel releases with its holder.
package local
