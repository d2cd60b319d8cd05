package embed

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/internal/platform/embed/bert"
	"github.com/exuvia-dev/exuvia/internal/platform/embed/hub"
	"github.com/exuvia-dev/exuvia/internal/platform/local"
)

// These files describe a model. The last two are sentence-transformers' own,
// and may be missing.
const (
	configFile    = "config.json"
	tokenizerFile = "tokenizer.json" //nolint:gosec // These tokens are pieces of words.
	lengthFile    = "sentence_bert_config.json"
	poolingFile   = "1_Pooling/config.json"
)

// A source is a folder with a model's files, and what they contain.
type source struct {
	dir  string
	sums checksums
}

func (s *source) path(file string) string { return filepath.Join(s.dir, file) }

func (s *source) hasDefaultWeights() bool { return s.sums[bert.WeightsFile] == defaultWeightsSHA256 }

var hubName = regexp.MustCompile(`^\w[\w.-]*(/\w[\w.-]*)?$`)

func findSource(ctx context.Context, c Config) (*source, error) {
	b := backends[c.Backend]
	if info, err := os.Stat(c.Model); err == nil && info.IsDir() {
		return folderSource(ctx, c.Cache, c.Model, b)
	}
	if !hubName.MatchString(c.Model) {
		return nil, errors.New("there is no such folder, and a name on Hugging Face has the form owner/model")
	}
	return hubSource(ctx, c.Cache, c.Model, b)
}

// needed picks the files that decide the vectors from all those of a model.
func (b backend) needed(files []string) ([]string, error) {
	needed, err := b.weights(files)
	if err != nil {
		return nil, err
	}
	for _, file := range []string{configFile, tokenizerFile, lengthFile, poolingFile} {
		if slices.Contains(files, file) {
			needed = append(needed, file)
		} else if file == configFile || file == tokenizerFile {
			return nil, fmt.Errorf("it has no %s", file)
		}
	}
	return needed, nil
}

func safetensorsWeights(files []string) ([]string, error) {
	if !slices.Contains(files, bert.WeightsFile) {
		return nil, fmt.Errorf("it has no %s: if it is an ONNX model, pass --embed-backend hugot", bert.WeightsFile)
	}
	return []string{bert.WeightsFile}, nil
}

func folderSource(ctx context.Context, cache local.Cache, dir string, b backend) (*source, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	files, err := listFiles(dir)
	if err != nil {
		return nil, err
	}
	if files, err = b.needed(files); err != nil {
		return nil, err
	}
	sums, err := rememberedChecksums(ctx, cache, dir, files)
	return &source{dir: dir, sums: sums}, err
}

// listFiles looks one folder deep, which is as far as models go.
func listFiles(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var files []string
	for _, entry := range entries {
		files = append(files, entry.Name())
		// This fails for what is not a folder, which is cheaper than asking first.
		children, _ := os.ReadDir(filepath.Join(dir, entry.Name()))
		for _, child := range children {
			files = append(files, entry.Name()+"/"+child.Name())
		}
	}
	return files, err
}

// hubSource asks the hub only once. A model that changed there afterwards would
// otherwise have every entry embedded again at some restart.
func hubSource(ctx context.Context, cache local.Cache, model string, b backend) (*source, error) {
	revision := "main"
	if model == DefaultModel {
		revision = defaultRevision
	}
	name := fmt.Sprintf("model-%s-%.8s-%s", strings.ReplaceAll(model, "/", "--"), revision, b.format)
	dir, err := cache.Folder(ctx, name, "Fetching the model "+model, func(dir string) error {
		return download(ctx, model, revision, b, dir)
	})
	if err != nil {
		return nil, err
	}
	sums, err := loadChecksums(dir)
	return &source{dir: dir, sums: sums}, err
}

func download(ctx context.Context, model, revision string, b backend, dir string) error {
	snapshot, err := hub.Find(ctx, model, revision)
	if err != nil {
		return fmt.Errorf("%w; without a network, name a folder with --embed-model or --rerank-model", err)
	}
	files, err := b.needed(snapshot.Files)
	if err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	for _, file := range files {
		if err := snapshot.Download(ctx, file, root); err != nil {
			return err
		}
	}
	sums, err := computeChecksums(dir, files)
	if err != nil {
		return err
	}
	if got, ok := sums[bert.WeightsFile]; ok && model == DefaultModel && got != defaultWeightsSHA256 {
		return fmt.Errorf("its weights have SHA-256 %s, not %s: check HF_ENDPOINT", got, defaultWeightsSHA256)
	}
	return sums.save(dir)
}
