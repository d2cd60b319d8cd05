// Package graph is what gqlgen generates from schema.graphqls.
package graph

//go:generate go run ./generate
