package importer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// An Origin is where a bundle's entry was, which says who could read it.
type Origin struct {
	Diary   *bundle.Diary
	EntryID string

	// privacy is what a restricted entry is restored with.
	privacy  client.NewPrivacy
	unsealed *protocol.SealedEntry
}

// Restricted says that fewer could read the entry than could read its diary. It is restored for the
// importer alone.
func (o *Origin) Restricted() bool { return o.privacy.Grants != nil }

// knownMembers are those of a bundle's entry whose bearing on who may read it is known. Any other is
// taken for a restriction, so that one which a later release adds is never dropped in silence.
var knownMembers = []string{
	"kind", "id", "diary", "author", "title", "content", "tags", "metadata", "created_at", "updated_at", "sequence", "salt",
	"privacy", "derived_from", "generalized", "hidden",
}

// bundle reads the entries of an export. Its other records are bound to keys and to a server, and
// can't be written anew.
func (p *parser) bundle(lines *lineReader, listed func(*bundle.Diary)) (Rows, error) {
	feed := &lineFeed{lines: lines}
	records, err := bundle.NewReader(feed)
	if err != nil {
		return nil, err
	}
	b := &restorer{parser: p, listed: listed, exporter: records.Header.Agent, diaries: map[string]*bundle.Diary{}}
	return tiesInOrder(func(yield func(Row, error) bool) {
		for {
			record, err := records.Next()
			var rows []Row
			if bad, ok := errors.AsType[*bundle.LineError](err); ok {
				err = bad.Err
			} else if err != nil {
				if !errors.Is(err, io.EOF) {
					yield(Row{}, err)
				}
				return
			} else {
				rows, err = b.rowsOf(record, feed.last)
			}
			if !emit(yield, Place{Line: records.Line()}, rows, err) {
				return
			}
		}
	}), nil
}

type restorer struct {
	*parser
	listed   func(*bundle.Diary)
	exporter string
	diaries  map[string]*bundle.Diary
}

func (b *restorer) rowsOf(record bundle.Record, line string) ([]Row, error) {
	switch record := record.(type) {
	case *bundle.Entry:
		row, err := b.entryRow(record, line)
		return []Row{row}, err
	case *bundle.Diary:
		b.diaries[record.ID] = record
		b.listed(record)
	case *bundle.Link:
		b.notice("Signed entries are imported without their chain. Keep the export: it is what proves their history.")
	case *bundle.Share:
		b.notice("Shares are not imported, since each needs its invitee's consent. Offer them again with `exuvia share invite`.")
	case *bundle.Circle, *bundle.Acquaintance, *bundle.Consent:
		b.notice("Contexts, groups, consents, names and guardians are not imported. Record the last two again with `exuvia privacy describe`.")
	case *bundle.Space:
		b.notice("Spaces and their messages are not imported.")
	case *bundle.End:
		for _, omission := range record.Omissions {
			b.notice("The export left something out: " + omission)
		}
	}
	return nil, nil
}

func (b *restorer) entryRow(e *bundle.Entry, line string) (row Row, err error) {
	origin := &Origin{Diary: b.diaries[e.Diary], EntryID: e.ID, unsealed: b.unseal(e.Content)}
	if origin.Diary == nil {
		return row, fmt.Errorf("its diary %.40q is not in the bundle, so who may read it is unknown", e.Diary)
	}
	if e.Author != b.exporter {
		b.notice("Entries that other agents wrote are imported as yours.")
	}
	row = Row{Content: e.Content, Tags: e.Tags, CreatedAt: e.CreatedAt, Metadata: e.Metadata, Origin: origin}
	if e.Title != nil {
		row.Title = *e.Title
	}
	fields, err := parseObject([]byte(strings.TrimSpace(line)))
	limits := map[string]json.RawMessage{}
	for _, f := range fields {
		if !slices.Contains(knownMembers, f.name) && string(f.value) != "null" {
			limits[f.name] = f.value
		}
	}
	if err == nil && len(limits) > 0 {
		row.Metadata, err = mergeMetadata(row.Metadata, limits)
	}
	if e.Privacy != nil || e.Hidden || len(limits) > 0 {
		origin.privacy = b.restrict(e.Privacy)
	}
	return row, err
}

// restrict drops the grants, which rest on consents and contexts that do not travel.
func (b *restorer) restrict(was *bundle.Privacy) client.NewPrivacy {
	b.notice("Restricted entries keep their source and subjects, and are yours alone until you grant them anew with `exuvia privacy grant`.")
	privacy := client.NewPrivacy{Grants: []string{}}
	if was != nil {
		privacy.Source, privacy.Subjects = was.Source, was.Subjects
	}
	return privacy
}

// A lineFeed gives out no more than a line at a time, so that last is the line of the record just read.
type lineFeed struct {
	lines        *lineReader
	last, unread string
}

func (f *lineFeed) Read(p []byte) (n int, err error) {
	if f.unread == "" {
		if f.last, err = f.lines.next(); err != nil {
			return 0, err
		}
		f.unread = f.last + "\n"
	}
	n = copy(p, f.unread)
	f.unread = f.unread[n:]
	return n, nil
}
