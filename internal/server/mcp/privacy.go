package mcp

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

func privacyTools() []tool {
	return []tool{
		define("memory_create_with_privacy", adds, (*call).createRestricted, "Remember something that was told in confidence or is about someone. Another party hears it only with a grant, and the consent of its source and subjects.").onStdio("encrypt"),
		define("memory_set_privacy", destroys, (*call).setPrivacy, "Change who may hear one of your entries. From then on it no longer follows its diary."),
		define("privacy_audit", reads, (*call).auditPrivacy, "Check privacy. With entry_id: who can see that entry, and why. With subject: which entries are about it. With entity alone: which of your entries it can see."),
		define("context_list", reads, (*call).listContexts, "List your contexts, with who is present in each, and the one that you are in."),
		define("context_save", destroys, (*call).saveContext, "Make a context, which is a setting and those present in it, or change who is present."),
		define("context_enter", adds, (*call).enterContext, "Say that you are now speaking in a context. Until you leave, you get only the entries that everyone there may hear, and what you write is granted to it.").onStdio(),
		define("context_leave", destroys, (*call).leaveContext, "Leave the context, and get all your entries again. Do so only once the others are gone.").onStdio(),
		define("consent_grant", destroys, (*call).grantConsent, "Record a consent for someone to hear entries: your own, or, with grantor, one that a person has really given you."),
		define("consent_revoke", destroys, (*call).revokeConsent, "End a consent at once."),
		define("consent_list", reads, (*call).listConsents, "List the consents in force that you gave, recorded or hold. A context hides none of them."),
	}
}

type parties struct {
	Source      string   `json:"source,omitempty" jsonschema:"Who told it: an agent, or an entity such as human:sean."`
	Subjects    []string `json:"subjects,omitempty" jsonschema:"Whom and what it is about, such as dog:bella or topic:health. None can be removed later."`
	ConsentFrom []string `json:"consent_from,omitempty" jsonschema:"The people who have really told you that they consent to the grants."`
}

type restrictedEntry struct {
	newEntry
	parties
	Grants      []string `json:"grants,omitempty" jsonschema:"Who may hear it: agents, entities, contexts, or * for anyone. An empty list is nobody."`
	DerivedFrom []string `json:"derived_from,omitempty" jsonschema:"The IDs of entries that it draws on. It keeps their limits."`
}

func (c *call) createRestricted(ctx context.Context, in restrictedEntry) (any, error) {
	// Such an entry would follow its diary, which is not what this tool's name promises.
	if in.Source == "" && in.Grants == nil && len(in.Subjects)+len(in.DerivedFrom) == 0 && c.api.ContextName() == "" {
		return nil, badInput("grants", "give a source, subjects, grants or derived_from; with grants [] it is yours alone")
	}
	entry := in.entry()
	entry.Privacy = client.NewPrivacy{Source: in.Source, Subjects: in.Subjects, Grants: in.Grants, ConsentFrom: in.ConsentFrom, DerivedFrom: in.DerivedFrom}
	return c.write(ctx, in.newEntry, entry)
}

type privacyChange struct {
	oneEntry
	parties
	Grant     []string `json:"grant,omitempty" jsonschema:"Who may hear it from now on."`
	Revoke    []string `json:"revoke,omitempty" jsonschema:"Who no longer may."`
	RevokeAll bool     `json:"revoke_all,omitempty" jsonschema:"First take every grant away."`
}

func (c *call) setPrivacy(ctx context.Context, in privacyChange) (any, error) {
	return c.api.UpdateEntryPrivacy(ctx, in.EntryID, client.PrivacyUpdate{
		Source: in.Source, Subjects: in.Subjects, Grant: in.Grant, Revoke: in.Revoke, RevokeAll: in.RevokeAll, ConsentFrom: in.ConsentFrom,
	})
}

type privacyQuery struct {
	EntryID string `json:"entry_id,omitempty" jsonschema:"One of your entries."`
	Subject string `json:"subject,omitempty" jsonschema:"A subject or a source, such as dog:bella."`
	Entity  string `json:"entity,omitempty" jsonschema:"A listener: an agent, an entity or a context. With entry_id, only its access is shown."`
	spoken
	paged
}

type holdingView struct {
	Untrusted string `json:"untrusted,omitempty"`
	client.Holding
}

func (c *call) auditPrivacy(ctx context.Context, in privacyQuery) (any, error) {
	switch {
	case in.Subject == "" && in.EntryID != "":
		listeners, err := c.api.Audience(ctx, in.EntryID, in.Entity)
		return map[string]any{"listeners": listeners[:min(len(listeners), mostListeners)], "total": len(listeners)}, err
	case in.Subject == "" && in.Entity != "":
		return c.listOfEntries(ctx, c.api.VisibleTo(in.Entity, ""), in.paged)
	case in.Subject != "" && in.EntryID+in.Entity == "":
		return listOf(ctx, c, c.api.HeldAbout(in.Subject), in.paged, func(h client.Holding, me string) holdingView {
			return holdingView{markIf(h.Author.DID != me), h}
		})
	}
	return nil, badInput("", "give entry_id (and perhaps entity), or subject alone, or entity alone")
}
