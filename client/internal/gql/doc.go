// Package gql holds the client's GraphQL operations and the Go code that genqlient makes of them.
// Generation fails when an operation does not fit schema.graphqls, and keeping the result internal
// lets the operations change without changing the client's API.
package gql

//go:generate go tool genqlient
