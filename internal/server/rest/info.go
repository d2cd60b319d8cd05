package rest

import (
	"context"
	_ "embed" // For the OpenAPI document.
	"encoding/json"
	"runtime/debug"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/exuvia-dev/exuvia/protocol"
)

const protocolVersion = "0.4"

//go:embed openapi.yaml
var openAPIYAML []byte

var openAPIJSON = sync.OnceValues(func() (json.RawMessage, error) {
	var document any
	if err := yaml.Unmarshal(openAPIYAML, &document); err != nil {
		return nil, err
	}
	return json.Marshal(document)
})

func (*Server) openAPI(context.Context, *call) (any, error) { return openAPIJSON() }

func (s *Server) info(context.Context, *call) (any, error) {
	registrar := s.Vault.Registrar
	info := object{
		"name": "Exuvia", "version": "(devel)", "protocol": "MolTrust", "protocol_version": protocolVersion,
		"did": registrar.DID, "public_key": registrar.Key.Public().String(), "verticals": protocol.Verticals(),
		"anchor_interval_seconds": s.AnchorInterval.Seconds(),
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		info["version"] = build.Main.Version
	}
	capabilities := []string{"identity", "credentials", "endorsements", "trust_score", "ipr", "anchoring", "graphql"}
	if s.Till != nil {
		capabilities, info["payment"] = append(capabilities, "x402"), s.Till.Terms
	}
	info["capabilities"] = capabilities
	return info, nil
}
