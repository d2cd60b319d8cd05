package importer

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	dateLayouts = []string{
		"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2006年1月2日",
		"2/Jan/2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "Jan 2 2006", "January 2 2006",
		"Mon 2 Jan 2006", "Monday 2 January 2006", "Mon Jan 2 2006", "Monday January 2 2006",
	}
	clockLayouts = []string{"T15:04:05", " 15:04:05", "T15:04", " 15:04", "T150405", "150405", " 3:04:05 PM", " 3:04 PM", " 3:04PM", " 3 PM", " 3PM", ""}
	zoneLayouts  = []string{"Z07:00", "", "Z0700", "Z07", " Z07:00", " Z0700", " UTC", " GMT", " GMTZ0700"}

	// Unix time is taken from 1973 on. Smaller numbers are more likely a year or a spreadsheet's day.
	unixTime  = regexp.MustCompile(`^(\d{9,10})(?:\.(\d+)|(\d{3}|\d{6}|\d{9}))?$`)
	serialDay = regexp.MustCompile(`^\d{5}([.,]\d+)?$`)
	yearLast  = regexp.MustCompile(`^(\d\d?)[/.-] ?(\d\d?)[/.-] ?(\d{4}|\d\d)\b`)
	// wording matches what only helps people: commas, "at", "of", ordinal endings, the dot of a short
	// month, and a zone's name after its offset.
	wording = regexp.MustCompile(`(\d)(?:ST|ND|RD|TH)\b,?|,\s| AT |\bOF | \([A-Z ]+\)$|\b([A-Z]{3})\.|\b(SEP)T\b\.?|([+-]\d\d:?\d\d)(?:\[\S+\]| [A-Z]+)$`)
	// clockFirst is how Unix's date command and Twitter write: Wed Jan 31 09:30:00 +0000 2024.
	clockFirst = regexp.MustCompile(`^(\w{3} \w{3} \d\d?)( \d\d:.+)( \d{4})$`)
	// shortOffset is how Notion writes a zone: (GMT+1).
	shortOffset = regexp.MustCompile(`\(?(?:GMT|UTC)([+-])(\d\d?)(:\d\d)?\)?$`)

	errDayOrMonth = errors.New("write the date as YYYY-MM-DD")
	errSerial     = errors.New("format the cells as dates")
)

// A DateOrder says how to read a date that is only numbers.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	// Serial is a spreadsheet's count of days since the end of 1899.
	Serial DateOrder = "serial"
)

// A DateStyle settles what the spelling of a date leaves open.
type DateStyle struct {
	Order DateOrder
	// Zone is that of times without an offset. Nil means UTC.
	Zone *time.Location
}

// ParseTime reads a date, or a date and a time, in the common spellings and as Unix time. Without
// an offset it is UTC. It refuses a date that could be read in two ways.
func ParseTime(text string) (time.Time, error) { return DateStyle{}.Parse(text) }

// Parse is [ParseTime] in this style.
func (d DateStyle) Parse(text string) (_ time.Time, err error) {
	s := respell(text)
	// As Unix time in milliseconds, these would all fall in the summer of 1976.
	if t, err := time.ParseInLocation("200601021504", s, d.zoneFor("")); err == nil && t.Year()/100 == 20 {
		return t.UTC(), nil
	}
	if m := unixTime.FindStringSubmatch(s); m != nil {
		return time.Unix(digits(m[1]), digits((m[2] + m[3] + "000000000")[:9])).UTC(), nil
	}
	if serialDay.MatchString(s) {
		return d.fromSerial(s)
	}
	if s, err = d.yearFirst(s); err != nil {
		return time.Time{}, fmt.Errorf("%.40q is ambiguous: %w", text, err)
	}
	for _, date := range dateLayouts {
		for _, clock := range clockLayouts {
			for _, zone := range zoneLayouts {
				t, err := time.ParseInLocation(date+clock+zone, s, d.zoneFor(zone))
				// An offset can carry a year beyond the four digits that JSON writes.
				if t = t.UTC(); err == nil && t.Year() >= 0 && t.Year() <= 9999 {
					return t, nil
				}
			}
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a date; write it like 2024-01-31 or 2024-01-31T09:30:00Z", text)
}

// respell brings a date nearer to the layouts.
func respell(text string) string {
	s := strings.NewReplacer("A.M.", "AM", "P.M.", "PM").Replace(strings.ToUpper(text))
	s = strings.Join(strings.Fields(wording.ReplaceAllString(s, "$1$2$3$4 ")), " ")
	if m := shortOffset.FindStringSubmatch(s); m != nil {
		s = fmt.Sprintf("%s%s%02d%s", strings.TrimSuffix(s, m[0]), m[1], digits(m[2]), cmp.Or(m[3], ":00"))
	}
	return clockFirst.ReplaceAllString(s, "$1$3$2")
}

func (d DateStyle) zoneFor(zoneLayout string) *time.Location {
	if zoneLayout != "" {
		return time.UTC
	}
	return cmp.Or(d.Zone, time.UTC)
}

// yearFirst respells a date of numbers that ends with its year.
func (d DateStyle) yearFirst(s string) (string, error) {
	m := yearLast.FindStringSubmatch(s)
	if m == nil {
		return s, nil
	}
	day, month, year := digits(m[1]), digits(m[2]), m[3]
	switch {
	case d.Order == DayFirst:
	case d.Order == MonthFirst:
		day, month = month, day
	case len(year) == 2:
		return "", fmt.Errorf("the year could come first or last; %w", errDayOrMonth)
	case day <= 12 && month <= 12 && day != month:
		return "", fmt.Errorf("the day could be %d or %d; %w", day, month, errDayOrMonth)
	default:
		day, month = max(day, month), min(day, month)
	}
	if short, err := time.Parse("06", year); err == nil {
		year = strconv.Itoa(short.Year())
	}
	return fmt.Sprintf("%s-%d-%d%s", year, month, day, s[len(m[0]):]), nil
}

func (d DateStyle) fromSerial(s string) (time.Time, error) {
	if d.Order != Serial {
		return time.Time{}, fmt.Errorf("%.40q is not a date, but may be a spreadsheet's count of days; %w", s, errSerial)
	}
	days, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	return time.Date(1899, 12, 30, 0, 0, int(days*24*60*60+0.5), 0, d.zoneFor("")).UTC(), err
}

// digits reads what a pattern has shown to be a short run of digits.
func digits(s string) int64 {
	n, _ := strconv.ParseInt(s, 10, 64)
	return n
}
