package lex

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// DateTerms returns the terms for the UTC year, month and day of t, such as
// "@2023", "@may" and "@may-8". [Terms] never yields a term with an @.
func DateTerms(t time.Time) []string {
	year, month, day := t.UTC().Date()
	return append([]string{"@" + strconv.Itoa(year)}, monthTerms(month, day)...)
}

// monthTerms returns the terms for as much of a month and a day as is valid.
func monthTerms(month time.Month, day int) []string {
	if month < time.January || month > time.December {
		return nil
	}
	term := "@" + strings.ToLower(month.String())
	if day < 1 || day > 31 {
		return []string{term}
	}
	return []string{term, term + "-" + strconv.Itoa(day)}
}

var (
	dateToken = regexp.MustCompile(`[\pL\pN]+(?:[.:][0-9]+)*`)
	yearToken = regexp.MustCompile(`^(?:19|20)\d\d$`)
	dayToken  = regexp.MustCompile(`^(?i)(\d\d?)(?:st|nd|rd|th)?$`)
	yearFirst = regexp.MustCompile(`\b((?:19|20)\d\d)[-/.年](\d\d?)(?:[-/.月](\d\d?))?(?:\b|T)`)
	yearLast  = regexp.MustCompile(`\b(\d\d?)[-/.](\d\d?)[-/.]((?:19|20)\d\d)\b`)

	beforeMonth = setOf("in of since during until till from before after by through between last next early late mid")
)

// namedDates returns the date terms that a query names, with repeats.
func namedDates(query string) []string {
	var terms []string
	for _, m := range yearFirst.FindAllStringSubmatch(query, -1) {
		terms = append(terms, "@"+m[1])
		terms = append(terms, monthTerms(time.Month(dayOf(m[2])), dayOf(m[3]))...)
	}
	for _, m := range yearLast.FindAllStringSubmatch(query, -1) {
		// Whether the day or the month comes first depends on the country.
		terms = append(terms, "@"+m[3])
		terms = append(terms, monthTerms(time.Month(dayOf(m[1])), dayOf(m[2]))...)
		terms = append(terms, monthTerms(time.Month(dayOf(m[2])), dayOf(m[1]))...)
	}
	tokens := sentence(dateToken.FindAllString(query, -1))
	for i, token := range tokens {
		if yearToken.MatchString(token) {
			terms = append(terms, "@"+token)
		}
		if month := monthOf(token); month != 0 && tokens.meansMonth(i) {
			terms = append(terms, monthTerms(month, tokens.dayBeside(i))...)
		}
	}
	return terms
}

// monthOf returns the month that a token spells or abbreviates, or zero.
func monthOf(token string) time.Month {
	token = strings.ToLower(token)
	for month := time.January; month <= time.December; month++ {
		name := strings.ToLower(month.String())
		if token == name || token == name[:3] || token == "sept" && month == time.September {
			return month
		}
	}
	return 0
}

// dayOf returns the number in "8" or "8th", or zero.
func dayOf(token string) int {
	m := dayToken.FindStringSubmatch(token)
	if m == nil {
		return 0
	}
	day, _ := strconv.Atoi(m[1])
	return day
}

// A sentence is a query's tokens, in their original case.
type sentence []string

func (s sentence) at(i int) string {
	if i < 0 || i >= len(s) {
		return ""
	}
	return s[i]
}

// meansMonth tells a month from the verbs may and march, and from short words
// such as Jan and dec, by the company it keeps.
func (s sentence) meansMonth(i int) bool {
	token, before, after := s[i], s.at(i-1), s.at(i+1)
	capitalised := token == "May" || token == "March"
	switch {
	case len(token) > len("may") && !strings.EqualFold(token, "march"), len(s) == 1:
		return true
	case capitalised && i > 0, beforeMonth[strings.ToLower(before)]:
		return true
	case dayOf(after) > 0, yearToken.MatchString(after):
		return true
	}
	// "These 3 may fail" names no date, but "8th may party" and "on 8 may" do.
	return dayOf(before) > 0 && (!strings.EqualFold(token, "may") || len(before) > 2 || after == "" || strings.EqualFold(s.at(i-2), "on"))
}

// dayBeside returns the day that stands next to the month at i, or zero.
func (s sentence) dayBeside(i int) int {
	if day := dayOf(s.at(i + 1)); day > 0 {
		return day
	}
	switch {
	case strings.EqualFold(s.at(i+1), "the") && len(s.at(i+2)) > 2 && dayOf(s.at(i+2)) > 0:
		return dayOf(s.at(i + 2))
	case strings.EqualFold(s.at(i-1), "of"):
		return dayOf(s.at(i - 2))
	}
	return dayOf(s.at(i - 1))
}
