package client

import (
	"context"
	"strings"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
)

// The checks of a generalisation, as [Finding.Check] names them.
const (
	CheckName          = "NAME"          // It names a subject, a source or a guardian. This blocks.
	CheckSpecificity   = "SPECIFICITY"   // It has a date, number, place or rare word of the source's.
	CheckReversibility = "REVERSIBILITY" // It is mostly the source's own words.
)

// A Finding is one thing in a generalisation that could lead back to its source.
type Finding struct {
	Check string `json:"check"`
	// Text is the words at fault, if it lies in some.
	Text    string `json:"text,omitempty"`
	Message string `json:"message"`
}

// A GeneralizationReview is what a text gives away of an entry. The checks compare words, and can't
// promise that nobody is identified.
type GeneralizationReview struct {
	// Safe says that it would be accepted.
	Safe bool `json:"safe"`
	// Findings come gravest first.
	Findings []Finding `json:"findings"`
}

// A Generalization is an entry that [Client.Generalize] wrote, and what it may still give away.
type Generalization struct {
	Entry    Entry     `json:"entry"`
	Warnings []Finding `json:"warnings"`
}

// A PrivacySuggestion is advice on a draft.
type PrivacySuggestion struct {
	// Subjects are the draft's own, and the known entities that its text names.
	Subjects []string `json:"subjects"`
	// Context is the caller's context that fits those best, if any does.
	Context string `json:"context,omitempty"`
	// Warnings say what would leak if the draft were written as it is.
	Warnings []string `json:"warnings"`
}

// CheckGeneralization reviews a text as a generalisation of an entry, and writes nothing.
func (c *Client) CheckGeneralization(ctx context.Context, sourceID, text string) (*GeneralizationReview, error) {
	resp, err := gql.CheckGeneralization(ctx, c.repeatable(), sourceID, text)
	if err != nil {
		return nil, err
	}
	review := resp.CheckGeneralization
	return &GeneralizationReview{review.Safe, convertAll(review.Findings, func(f gql.Finding) Finding { return Finding(f) })}, nil
}

// Generalize writes a lesson drawn from an entry, free of that entry's limits. One that names anyone in
// the source is [CodeContentRejected]. To weigh the warnings first, use [Client.CheckGeneralization].
func (c *Client) Generalize(ctx context.Context, sourceID string, lesson NewEntry) (*Generalization, error) {
	if lesson.Encrypt {
		return nil, badInput("encrypt", "can't be set for a generalisation, whose text the server must check")
	}
	review, err := c.CheckGeneralization(ctx, sourceID, lesson.Words())
	if err != nil {
		return nil, err
	}
	lesson.Privacy.Generalizes = sourceID
	entry, err := c.CreateEntry(ctx, lesson)
	if err != nil {
		return nil, err
	}
	return &Generalization{Entry: *entry, Warnings: review.Findings}, nil
}

// SuggestPrivacy proposes subjects and a context for a draft, and changes nothing. It sends the
// draft's text to the server, so it refuses one that is to be encrypted.
func (c *Client) SuggestPrivacy(ctx context.Context, draft NewEntry) (*PrivacySuggestion, error) {
	if draft.Encrypt {
		return nil, badInput("encrypt", "can't be set for a draft that the server is to advise on")
	}
	input := gql.SuggestPrivacyInput{Content: draft.Words(), DiaryId: draft.DiaryID, Subjects: draft.Privacy.Subjects}
	resp, err := gql.SuggestPrivacy(ctx, c.repeatable(), input)
	if err != nil {
		return nil, err
	}
	return new(PrivacySuggestion(resp.SuggestPrivacy)), nil
}

// Words joins the title, content and tags, as the text for [Client.CheckGeneralization].
func (e NewEntry) Words() string {
	return strings.TrimSpace(strings.Join(append([]string{e.Title, e.Content}, e.Tags...), "\n"))
}
