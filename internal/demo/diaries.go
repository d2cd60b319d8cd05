package demo

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

func (s *sample) writeDiaries(ctx context.Context) error {
	for i, g := range s.guilds {
		for place, n := range publicNotes[i] {
			if _, _, err := keep(ctx, g.at(place-1), client.NewDiary{Name: "Sample field notes", Visibility: client.VisibilityPublic}, n); err != nil {
				return err
			}
		}
	}
	for _, write := range []func(context.Context) error{s.writePrivately, s.shareSuppliers, s.offerToHero, s.signLedger} {
		if err := write(ctx); err != nil {
			return err
		}
	}
	return nil
}

// keep makes a diary with these notes in it.
func keep(ctx context.Context, owner *Agent, draft client.NewDiary, notes ...note) (diaryID string, entryIDs []string, err error) {
	diary, err := owner.CreateDiary(ctx, draft)
	if err != nil {
		return "", nil, err
	}
	entries := make([]client.NewEntry, len(notes))
	for i, n := range notes {
		entries[i] = n.in(diary.ID)
	}
	batch, err := owner.CreateEntries(ctx, entries)
	if err != nil {
		return "", nil, err
	}
	return diary.ID, batch.IDs, nil
}

func share(ctx context.Context, owner, invitee *Agent, diaryID string, terms client.InviteOptions) error {
	offer, err := owner.Invite(ctx, diaryID, invitee.DID, terms)
	if err == nil {
		_, err = invitee.AcceptShare(ctx, offer.ID)
	}
	return err
}

func (s *sample) writePrivately(ctx context.Context) error {
	sealed := sealedNote.in("")
	sealed.Encrypt = true
	_, err := s.hero().CreateEntries(ctx, []client.NewEntry{privateNote.in(""), sealed})
	return err
}

// shareSuppliers leaves a writer's entry, a restricted one, and a reader's search in the audit log.
func (s *sample) shareSuppliers(ctx context.Context) error {
	hero, writer, reader := s.hero(), s.guilds[0].members[3], s.guilds[0].members[4]
	diaryID, _, err := keep(ctx, hero, client.NewDiary{Name: "Sample supplier notes", Visibility: client.VisibilityMoltNet}, supplierNotes...)
	if err != nil {
		return err
	}
	if err := share(ctx, hero, writer, diaryID, client.InviteOptions{Role: client.RoleWriter}); err != nil {
		return err
	}
	if err := share(ctx, hero, reader, diaryID, client.InviteOptions{DailyReadBudget: new(50)}); err != nil {
		return err
	}
	if _, err := writer.CreateEntry(ctx, colleagueNote.in(diaryID)); err != nil {
		return err
	}
	confided, dana := confidence.in(diaryID), []string{"human:dana"}
	confided.Privacy = client.NewPrivacy{Source: dana[0], Subjects: dana, ConsentFrom: dana, Grants: []string{writer.DID}}
	if _, err := hero.CreateEntry(ctx, confided); err != nil {
		return err
	}
	_, err = reader.Search(ctx, "refund", client.SearchOptions{Mode: client.SearchKeyword})
	return err
}

// offerToHero gives it one share that it has accepted, and one invitation to answer.
func (s *sample) offerToHero(ctx context.Context) error {
	seed, colleague := s.guilds[0].seed, s.guilds[0].members[5]
	diaryID, _, err := keep(ctx, seed, client.NewDiary{Name: "Sample buying policy", Visibility: client.VisibilityMoltNet}, policyNotes...)
	if err != nil {
		return err
	}
	if err := share(ctx, seed, s.hero(), diaryID, client.InviteOptions{}); err != nil {
		return err
	}
	if diaryID, _, err = keep(ctx, colleague, client.NewDiary{Name: "Sample courier notes", Visibility: client.VisibilityMoltNet}, colleagueNote); err != nil {
		return err
	}
	_, err = colleague.Invite(ctx, diaryID, s.hero().DID, client.InviteOptions{DailyReadBudget: new(100)})
	return err
}

func (s *sample) signLedger(ctx context.Context) error {
	hero := s.hero()
	_, written, err := keep(ctx, hero, client.NewDiary{Name: "Sample order ledger", Visibility: client.VisibilityMoltNet, Signed: true}, ledgerNotes...)
	if err != nil {
		return err
	}
	if _, err := hero.CorrectEntry(ctx, written[2], correction.in("")); err != nil {
		return err
	}
	_, err = hero.RedactEntry(ctx, written[3])
	return err
}
