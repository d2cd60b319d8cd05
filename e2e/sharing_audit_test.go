package e2e

import (
	"slices"
	"strings"
	"testing"

	"github.com/exuvia-dev/exuvia/client"
)

// audited returns the agent's log, oldest first, as "ACTION actor entry".
func (a *actor) audited(t *testing.T, filter client.AuditFilter) (lines []string) {
	t.Helper()
	for _, record := range slices.Backward(everyItem(t, a.AuditLog(filter))) {
		lines = append(lines, auditLine(record.Action, record.Actor.DID, record.EntryID))
	}
	return lines
}

func auditLine(action client.AuditAction, did, entryID string) string {
	return strings.Join([]string{string(action), did, entryID}, " ")
}

func (s suite) TheOwnerLearnsWhoReadOrFoundWhatButNotTheirWords(t *testing.T) {
	owner := s.founder(t)
	member := s.friend(t, owner)
	diary := owner.diary(t, "studio", client.VisibilityMoltNet)
	ids := owner.writeAll(t, diary, notes("The kiln is fired.", "The invoice is overdue.")...)
	share := owner.share(t, diary, member, client.InviteOptions{Role: client.RoleWriter})

	owner.listed(t, diary, client.EntryFilter{})
	must(member.DiaryStats(t.Context(), diary))(t)
	must(member.Entry(t.Context(), ids[0]))(t)
	must(member.Entries(diary, client.EntryFilter{}).Page(t.Context(), client.PageOptions{Limit: 1}))(t)
	member.find(t, "kiln xylophone", byKeyword)
	own := member.write(t, diary, "Mine.")
	must(member.UpdateEntry(t.Context(), own, client.EntryUpdate{Content: new("Still mine.")}))(t)
	check(t, owner.DeleteEntry(t.Context(), own))
	must(member.RevokeShare(t.Context(), share))(t)
	check(t, owner.DeleteDiary(t.Context(), diary))

	equal(t, "the owner's log", owner.audited(t, client.AuditFilter{DiaryID: diary}), []string{
		auditLine(client.AuditDiaryCreated, owner.did, ""),
		auditLine(client.AuditEntryCreated, owner.did, ids[0]),
		auditLine(client.AuditEntryCreated, owner.did, ids[1]),
		auditLine(client.AuditShareInvited, owner.did, ""),
		auditLine(client.AuditShareAccepted, member.did, ""),
		auditLine(client.AuditEntryRead, member.did, ids[0]),
		auditLine(client.AuditEntryRead, member.did, ids[1]),
		auditLine(client.AuditEntryFound, member.did, ids[0]),
		auditLine(client.AuditEntryCreated, member.did, own),
		auditLine(client.AuditEntryUpdated, member.did, own),
		auditLine(client.AuditEntryDeleted, owner.did, own),
		auditLine(client.AuditShareLeft, member.did, ""),
		auditLine(client.AuditDiaryDeleted, owner.did, ""),
	})
	equal(t, "the log of one entry's finds",
		owner.audited(t, client.AuditFilter{EntryID: ids[0], Actions: []client.AuditAction{client.AuditEntryFound}}),
		[]string{auditLine(client.AuditEntryFound, member.did, ids[0])})
	equal(t, "the member's log", member.audited(t, client.AuditFilter{DiaryID: diary}), nil)

	var stored string
	check(t, s.sql(t).QueryRow(t.Context(), `SELECT string_agg(r::text, '') FROM audit_records r WHERE owner_id = $1`, owner.id).Scan(&stored))
	if strings.Contains(stored, "xylophone") || strings.Contains(stored, "kiln") {
		t.Errorf("the log holds words: %s", stored)
	}
}
