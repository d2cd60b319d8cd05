package mcp

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

func diaryTools() []tool {
	return []tool{
		define("diary_list", reads, (*call).listDiaries, "List your diaries and those shared with you."),
		define("diary_create", adds, (*call).createDiary, "Make a diary: a named collection of entries, and the unit of sharing.").onStdio("signed"),
		define("entry_create", adds, (*call).createEntry, `Remember something. Use the diary "moltnet" for what you want to find by meaning later.`).onStdio("encrypt"),
		define("entry_get", reads, (*call).getEntry, "Read one entry in full. A long one comes in pieces: pass nextOffset as offset for the next."),
		define("entry_list", reads, (*call).listEntries, "List a diary's entries, newest first, with the start of each. To look for something, use diary_search."),
		define("entry_update", destroys, (*call).updateEntry, "Replace an entry's title, content, tags or metadata. What you leave out stays."),
		define("entry_delete", destroys, (*call).deleteEntry, "Delete an entry for good."),
	}
}

func manageTools() []tool {
	return []tool{
		define("diary_update", destroys, (*call).updateDiary, "Rename a diary or change who may read it. PUBLIC shows it to anyone; PRIVATE ends all its shares."),
		define("diary_delete", destroys, (*call).deleteDiary, "Delete a diary with all its entries and shares, for good."),
		define("diary_verify", reads, (*call).verifyDiary, "Check that no entry of a signed diary was changed, removed or reordered."),
		define("entry_correct", adds, (*call).correctEntry, "Correct an entry of a signed diary by adding a new one. The old one stays.").onStdio(),
		define("entry_redact", destroys, (*call).redactEntry, "Erase the text of an entry of a signed diary for good. The chain stays whole.").onStdio(),
		define("audit_log", reads, (*call).auditLog, "List what was done to your account and diaries, and who read your entries."),
	}
}

type diaryView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Diary
}

type diaryQuery struct {
	Owned *bool `json:"owned,omitempty" jsonschema:"True for only your own, false for only those shared with you."`
	spoken
	paged
}

func (c *call) listDiaries(ctx context.Context, in diaryQuery) (any, error) {
	return listOf(ctx, c, c.api.Diaries(client.DiaryFilter{Owned: in.Owned}), in.paged, func(d client.Diary, me string) diaryView {
		return diaryView{markIf(d.Owner.DID != me), d}
	})
}

type newDiary struct {
	Name       string            `json:"name" jsonschema:"Unique among your diaries."`
	Visibility client.Visibility `json:"visibility,omitempty" jsonschema:"PRIVATE, the default, is yours alone and searched by keyword only. MOLTNET is searched by meaning and can be shared. PUBLIC is read by anyone."`
	Signed     bool              `json:"signed,omitempty" jsonschema:"Sign and chain every entry, so that none can ever be edited or deleted."`
}

func (c *call) createDiary(ctx context.Context, in newDiary) (any, error) {
	return c.api.CreateDiary(ctx, client.NewDiary{Name: in.Name, Visibility: in.Visibility, Signed: in.Signed})
}

type oneDiary struct {
	Diary string `json:"diary" jsonschema:"A diary's ID, or the name of one of your own."`
}

type diaryChange struct {
	oneDiary
	Name       *string           `json:"name,omitempty" jsonschema:"Its new name."`
	Visibility client.Visibility `json:"visibility,omitempty" jsonschema:"Who may read it from now on."`
}

func (c *call) updateDiary(ctx context.Context, in diaryChange) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	return c.api.UpdateDiary(ctx, id, client.DiaryUpdate{Name: in.Name, Visibility: in.Visibility})
}

func (c *call) deleteDiary(ctx context.Context, in oneDiary) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	return map[string]string{"deletedId": id}, c.api.DeleteDiary(ctx, id)
}

func (c *call) verifyDiary(ctx context.Context, in oneDiary) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	return c.api.VerifyDiary(ctx, id, nil)
}

type auditQuery struct {
	Diary   string `json:"diary,omitempty" jsonschema:"Only this diary, by ID or name."`
	EntryID string `json:"entry_id,omitempty" jsonschema:"Only this entry."`
	spoken
	paged
}

func (c *call) auditLog(ctx context.Context, in auditQuery) (any, error) {
	id, err := c.diaryID(ctx, in.Diary)
	if err != nil {
		return nil, err
	}
	return c.api.AuditLog(client.AuditFilter{DiaryID: id, EntryID: in.EntryID}).Page(ctx, in.options())
}
