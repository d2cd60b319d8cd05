package importer

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/exuvia-dev/exuvia/client"
)

// The bounds of a batch fit a server with the default limits. They shrink when one refuses them.
const (
	maxBatchRows  = 250
	maxBatchBytes = 2 << 20
)

// Counts say what became of the rows so far.
type Counts struct {
	Imported int `json:"imported"`
	// Existing rows were imported by an earlier run.
	Existing int `json:"existing"`
	Refused  int `json:"refused"`
}

// ErrPresent is how [Options.Diary] says that a row's entry is there already.
var ErrPresent = errors.New("the entry is in the diary already")

// Options tell [Send] where to write and whom to tell. The functions are required.
type Options struct {
	// Diary says where a row goes. A refusal that other rows may escape, such as a conflict, leaves
	// that row out. Any other error ends the import.
	Diary func(Row) (*client.Diary, error)
	// DryRun sends nothing, and counts as imported what a server with the default limits would take.
	DryRun bool
	// Refused is called for each row that is left out, in the order of the file.
	Refused func(at Place, cause error)
	// Progress is called after each batch.
	Progress func(Counts)
}

// Send writes rows to their diaries. Sending the same rows again adds nothing, so a run that was cut
// short is finished by running it again.
func Send(ctx context.Context, c *client.Client, rows Rows, opts Options) (Counts, error) {
	s := &sender{client: c, Options: opts, maxRows: maxBatchRows, maxBytes: maxBatchBytes, seen: map[[sha256.Size]byte]int{}}
	var batch []item
	size := 0
	for row, err := range rows {
		var it item
		if err == nil {
			it, err = s.place(row)
		}
		if errors.Is(err, ErrPresent) {
			s.counts.Existing++
			continue
		}
		if err != nil {
			err = errors.Join(s.send(ctx, batch), err)
			return s.counts, err
		}
		if len(batch) >= s.maxRows || size+it.size > s.maxBytes {
			if err := s.send(ctx, batch); err != nil {
				return s.counts, err
			}
			batch, size = batch[:0], 0
		}
		batch, size = append(batch, it), size+it.size
	}
	err := s.send(ctx, batch)
	return s.counts, err
}

type sender struct {
	client *client.Client
	Options
	counts            Counts
	maxRows, maxBytes int
	seen              map[[sha256.Size]byte]int // How often each row has come.
}

// An item is a row that is ready to send, or, with err set, to report in its turn.
type item struct {
	at    Place
	err   error
	entry client.NewEntry
	size  int
}

// place finds a row's diary.
func (s *sender) place(row Row) (item, error) {
	if row.Err != nil {
		return item{at: row.Place, err: row.Err}, nil
	}
	diary, err := s.Diary(row)
	if refusal, ok := errors.AsType[*client.Error](err); ok && blamesRows(refusal) {
		return item{at: row.Place, err: err}, nil
	}
	if err != nil {
		return item{}, err
	}
	if s.DryRun {
		return item{at: row.Place, err: foresee(row, diary.Visibility)}, nil
	}
	it := s.newItem(row, diary.ID)
	if row.Origin == nil {
		return it, nil
	}
	if it.entry.Privacy = row.Origin.privacy; row.Origin.unsealed != nil {
		reseal(&it.entry, row.Origin.unsealed)
	}
	return it, nil
}

// newItem derives the idempotency key from the diary, the row and the number of identical rows
// before it. So equal rows are distinct entries, and adding or moving lines changes no other key.
//
// What is hashed must never change, or a file imported by an earlier release would come in twice.
func (s *sender) newItem(row Row, diaryID string) item {
	identity, err := json.Marshal([]any{diaryID, row.Content, row.Title, row.Tags, row.CreatedAt.UTC(), row.Metadata})
	sum := sha256.Sum256(identity)
	s.seen[sum]++
	return item{at: row.Place, err: err, size: len(identity), entry: client.NewEntry{
		DiaryID: diaryID, Title: row.Title, Content: row.Content, Tags: row.Tags,
		CreatedAt: row.CreatedAt, Metadata: row.Metadata,
		IdempotencyKey: fmt.Sprintf("import:%x:%d", sum[:16], s.seen[sum]),
	}}
}
