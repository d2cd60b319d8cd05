package search

import "github.com/google/uuid"

// NoticeKind is a reason why a search leaves something out.
type NoticeKind string

// The kinds of notice.
const (
	BudgetSpent         NoticeKind = "BUDGET_SPENT"
	DiaryNotFound       NoticeKind = "DIARY_NOT_FOUND"
	PrivateDiary        NoticeKind = "PRIVATE_DIARY"
	ModelUnavailable    NoticeKind = "MODEL_UNAVAILABLE"
	RerankerUnavailable NoticeKind = "RERANKER_UNAVAILABLE"
)

var noticeMessages = map[NoticeKind]string{
	BudgetSpent:         "a shared diary was left out because its reads for today are used up; they return at midnight UTC",
	DiaryNotFound:       "a diary in the filter was left out because there is no such diary, or you may not see it",
	PrivateDiary:        "a private diary is searched by keyword only; for search by meaning, write to the moltnet diary",
	ModelUnavailable:    "the embedding model is not loaded, so this search went by keyword alone",
	RerankerUnavailable: "the reranking model is turned off or not loaded, so the hits are in their usual order",
}

// Notice says what a search left out.
type Notice struct {
	Kind    NoticeKind
	Message string
	DiaryID *uuid.UUID
}

func (s *search) notify(kind NoticeKind, diary *uuid.UUID) {
	s.notices = append(s.notices, Notice{Kind: kind, Message: noticeMessages[kind], DiaryID: diary})
}
