package ent

//go:generate go tool ent generate --feature sql/execquery,sql/lock,sql/upsert,sql/versioned-migration ./schema
