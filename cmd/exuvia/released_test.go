package main

import (
	"testing"

	"github.com/exuvia-dev/exuvia/internal/compat"
)

func TestReleasedCommandsAreKept(t *testing.T) {
	compat.Guard(t, "commands", compat.Commands(new(cli).rootCommand()))
}
