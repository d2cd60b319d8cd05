// Package deploy embeds the configuration of the Ory servers, so that the
// Compose file, `exuvia serve --ory-bin` and the tests all run the same one.
package deploy

import "embed"

// Files holds the folder "ory". Its files contain no addresses, DSNs or
// secrets: each names the environment variables that supply those.
//
//go:embed ory
var Files embed.FS
