// Package graph is what gqlgen generates from schema.graphqls.
package graph

//go:generate sh -c "cd .. && go tool gqlgen generate"
