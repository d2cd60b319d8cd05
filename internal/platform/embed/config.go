package embed

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"

	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// DefaultModel is the model of the default back end.
const DefaultModel = "intfloat/e5-small-v2"

const (
	defaultRevision      = "ffb93f3bd4047442299a41ebb6fa998a38507c52"
	defaultWeightsSHA256 = "45bfa60070649aae2244fbc9d508537779b93b6f353c17b0f95ceccb1c5116c1"
)

// A Config chooses a model and the way to run it. The zero value is ready to use.
type Config struct {
	// Backend is "onnxruntime", the default, which runs BERT models from their
	// safetensors weights in 8 bits, or "hugot", which runs ONNX models in pure Go.
	Backend string
	// Model is a folder, or else a name on Hugging Face. Empty means
	// [DefaultModel], or Xenova/all-MiniLM-L6-v2 for hugot.
	Model string
	// QueryPrefix and PassagePrefix lead each query and each chunk. Empty means
	// "query: " and "passage: " for an e5 model, and nothing for others.
	QueryPrefix, PassagePrefix string
	// Reranker is the cross-encoder of a [Reranker], named like Model. Empty means
	// [DefaultReranker]. It runs on ONNX Runtime, whatever the back end.
	Reranker string
	// Threads is how many threads ONNX Runtime uses. Zero means one for each
	// core, up to eight. hugot always uses every core.
	Threads int
	// Cache holds the runtime, the model and its graph.
	Cache local.Cache
}

// A backend is a way to run models.
type backend struct {
	defaultModel string
	// format names the kind of weights, and weights picks them from a model's files.
	format  string
	weights func(files []string) ([]string, error)
	open    func(context.Context, Config, *source, traits) (encoder, error)
	// threaded says that it keeps to [Config.Threads], and can run a text on a single one.
	threaded bool
}

const defaultBackend = "onnxruntime"

var backends = map[string]backend{
	defaultBackend: {
		defaultModel: DefaultModel,
		format:       "safetensors",
		weights:      safetensorsWeights,
		open:         openRuntime,
		threaded:     true,
	},
	"hugot": {
		defaultModel: "Xenova/all-MiniLM-L6-v2",
		format:       "onnx",
		weights:      onnxWeights,
		open:         openHugot,
	},
}

// Validate reports a mistake that no later attempt to [Load] could get past.
// A missing folder is not one, since it may be mounted or restored.
func (c Config) Validate() error {
	if _, ok := backends[cmp.Or(c.Backend, defaultBackend)]; !ok {
		return fmt.Errorf("the embedding back end %q is unknown: use onnxruntime or hugot", c.Backend)
	}
	if c.Threads < 0 || c.Threads > 1024 {
		return fmt.Errorf("cannot embed on %d threads: give 1 to 1024, or 0 to match the cores", c.Threads)
	}
	return nil
}

func (c Config) withDefaults() Config {
	c.Backend = cmp.Or(c.Backend, defaultBackend)
	c.Model = cmp.Or(c.Model, backends[c.Backend].defaultModel)
	c.Threads = cmp.Or(c.Threads, min(runtime.GOMAXPROCS(0), 8))
	return c
}

var e5Name = regexp.MustCompile(`(?i)(^|[-_])e5([-_]|$)`)

// prefixes knows an e5 model by its name, and the default one under any name.
func (c Config) prefixes(s *source) (query, passage string) {
	if e5Name.MatchString(filepath.Base(c.Model)) || s.hasDefaultWeights() {
		return cmp.Or(c.QueryPrefix, "query: "), cmp.Or(c.PassagePrefix, "passage: ")
	}
	return c.QueryPrefix, c.PassagePrefix
}
