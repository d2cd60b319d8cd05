package client_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

func TestPrivacy(t *testing.T) {
	t.Parallel()
	ctx, carer := start(t)
	vet := register(ctx, carer.Client)
	must(carer.SaveContext(ctx, "home", client.CircleUpdate{Members: []string{"human:sean"}}))
	home := carer.InContext("home")
	write := func(c *client.Client, text string, p client.NewPrivacy) *client.Entry {
		return must(c.CreateEntry(ctx, client.NewEntry{DiaryID: carer.diary, Content: text, Privacy: p}))
	}
	hears := func(c *client.Client, e *client.Entry) bool {
		page := must(c.Entries(carer.diary, client.EntryFilter{}).Page(ctx, client.PageOptions{Limit: 100}))
		return slices.ContainsFunc(page.Items, func(found client.Entry) bool { return found.ID == e.ID })
	}

	t.Run("no grants are not an empty list of them", func(t *testing.T) {
		plain := write(carer.Client, "plain", client.NewPrivacy{})
		told := write(carer.Client, "told", client.NewPrivacy{Source: "human:sean"})
		kept := write(home, "kept", client.NewPrivacy{Source: "human:sean", Grants: []string{}})
		if plain.Privacy != nil || told.Privacy.Grants != nil || kept.Privacy.Grants == nil || kept.Privacy.Context != "ctx:home" {
			t.Errorf("got %+v, %+v and %+v", plain.Privacy, told.Privacy, kept.Privacy)
		}
		if hears(home, plain) || !hears(home, told) || hears(home, kept) || !hears(home.InContext(""), kept) {
			t.Error("Sean should hear what he told, unless its grants are empty, and nothing else")
		}
		_, err := carer.InContext(" ").Entry(ctx, kept.ID)
		wantCode(t, err, client.CodeBadUserInput)
	})

	t.Run("a stream is in the context too", func(t *testing.T) {
		after := must(carer.EventCursor(ctx))
		write(carer.Client, "unheard", client.NewPrivacy{})
		heard := write(home, "heard", client.NewPrivacy{})
		for event, err := range home.WatchEntries(ctx, client.WatchOptions{After: after}) {
			if must(event, err).EntryID != heard.ID {
				t.Errorf("the first event is %+v", event.Entry)
			}
			break
		}
	})

	t.Run("a refusal names the consent that a signature then gives", func(t *testing.T) {
		e := write(carer.Client, "a murmur", client.NewPrivacy{Source: vet.did()})
		grant := client.PrivacyUpdate{Grant: []string{"human:sean"}}
		_, err := carer.UpdateEntryPrivacy(ctx, e.ID, grant)
		refusal, _ := errors.AsType[*client.Error](err)
		if refusal == nil || refusal.Reason != client.ReasonConsentMissing || len(refusal.Missing) != 1 {
			t.Fatalf("got %#v", err)
		}
		leave := client.NewConsent{Grantee: refusal.Missing[0].Grantee, Scope: e.ID, ExpiresAt: time.Now().Add(time.Hour)}
		signed := must(client.SignConsent(must(vet.Signer(ctx, vet.key)), leave))
		consent := must(carer.SubmitConsent(ctx, signed.Bytes()))
		must(carer.UpdateEntryPrivacy(ctx, e.ID, grant))
		if consent.Basis != client.ConsentSigned || consent.Grantor != refusal.Missing[0].Grantor || !hears(home, e) {
			t.Errorf("Sean can't hear it under %+v", consent)
		}
		must(vet.RevokeConsent(ctx, consent.ID, ""))
		if sean := must(carer.Audience(ctx, e.ID, "human:sean"))[0]; sean.Hears || hears(home, e) {
			t.Errorf("Sean still hears it: %+v", sean)
		}
	})
}
