//go:build !cgo

package embed

import (
	"context"
	"errors"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

var errNoCgo = errors.New("this program was built without cgo and cannot load ONNX Runtime: pass --embed-backend hugot")

func startRuntime(context.Context, local.Cache) error { return errNoCgo }

func openRuntime(context.Context, Config, *source, traits) (encoder, error) { return nil, errNoCgo }

func openScorer(context.Context, Config, *source) (scorer, error) { return nil, errNoCgo }
