//go:build !cgo

package embed

import "testing"

func needRuntime(t testing.TB) { t.Skip("ONNX Runtime needs cgo") }

func TestRuntimePointsToHugot(t *testing.T) {
	_, err := Load(t.Context(), Config{})
	wantError(t, err, "--embed-backend hugot")
}
