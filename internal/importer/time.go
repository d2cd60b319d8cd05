package importer

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	dateLayouts = []string{
		"2006-1-2", "2006/1/2", "2006.1.2", "20060102",
		"2 Jan 2006", "2 January 2006", "2-Jan-2006", "Jan 2 2006", "January 2 2006",
		"Mon 2 Jan 2006", "Monday 2 January 2006", "Mon Jan 2 2006", "Monday January 2 2006",
	}
	clockLayouts = []string{"T15:04:05", " 15:04:05", "T15:04", " 15:04", "T150405", " 3:04:05 PM", " 3:04 PM", ""}
	zoneLayouts  = []string{"Z07:00", "", "Z0700", "Z07", " Z07:00", " Z0700", " UTC", " GMT", " Z0700 UTC"}

	// Unix time is taken from 1973 on. Smaller numbers are more likely a year or a spreadsheet's day.
	unixTime = regexp.MustCompile(`^(\d{9,10})(?:\.(\d+)|(\d{3}|\d{6}|\d{9}))?$`)
	yearLast = regexp.MustCompile(`^(\d\d?)[/.-](\d\d?)[/.-](\d{4})\b`)
	comma    = regexp.MustCompile(`,\s+`)
)

// ParseTime reads a date, or a date and a time, in the common spellings and as Unix time. Without
// an offset it is UTC. It refuses a date that could be read in two ways.
func ParseTime(text string) (time.Time, error) {
	s := strings.ToUpper(strings.Join(strings.Fields(comma.ReplaceAllString(text, " ")), " "))
	if m := unixTime.FindStringSubmatch(s); m != nil {
		return time.Unix(digits(m[1]), digits((m[2] + m[3] + "000000000")[:9])).UTC(), nil
	}
	if m := yearLast.FindStringSubmatch(s); m != nil {
		day, month := digits(m[1]), digits(m[2])
		if day <= 12 && month <= 12 && day != month {
			return time.Time{}, fmt.Errorf("%q is ambiguous: the day could be %d or %d; write the date as YYYY-MM-DD", text, day, month)
		}
		s = fmt.Sprintf("%s-%d-%d%s", m[3], min(day, month), max(day, month), s[len(m[0]):])
	}
	for _, date := range dateLayouts {
		for _, clock := range clockLayouts {
			for _, zone := range zoneLayouts {
				if t, err := time.Parse(date+clock+zone, s); err == nil {
					return t.UTC(), nil
				}
			}
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a date; write it like 2024-01-31 or 2024-01-31T09:30:00Z", text)
}

// digits reads what a pattern has shown to be a short run of digits.
func digits(s string) int64 {
	n, _ := strconv.ParseInt(s, 10, 64)
	return n
}
