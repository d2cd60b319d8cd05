package importer

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"golang.org/x/text/encoding/charmap"

	"github.com/exuvia-dev/exuvia/internal/platform/textfile"
)

// decode converts a file to UTF-8, and returns its head too. Of the code pages it knows only
// Windows-1252 by sight.
func (p *parser) decode(r io.Reader) (text *bufio.Reader, head string, err error) {
	r = textfile.Decode(r, p.Encoding)
	start, err := io.ReadAll(io.LimitReader(r, headBytes))
	if len(start) == 0 && err != nil {
		return nil, "", err
	}
	head, r = string(start), io.MultiReader(bytes.NewReader(start), r)
	if p.Encoding == nil && textfile.IsWestern(wholeLines(head)) {
		p.notice("Text that is not UTF-8 is read as Windows-1252. If its accents are wrong, name its code page with --encoding.")
		r = textfile.Decode(r, charmap.Windows1252)
		head, err = charmap.Windows1252.NewDecoder().String(head)
		return bufio.NewReader(r), head, err
	}
	return bufio.NewReader(r), head, nil
}

// wholeLines leaves off the line that a head ends in, which may end inside a character.
func wholeLines(head string) string {
	if len(head) < headBytes {
		return head
	}
	return head[:strings.LastIndexAny(head, "\r\n")+1]
}

// surveyDates lets the dates that can be read in one way only speak for the others. The rows are read
// ahead by a parser of their own, and only once a date needs it.
func (p *parser) surveyDates(readAhead func(*parser) Rows) {
	p.shownOrders = func() map[DateOrder]string {
		scout := &parser{Hints: p.Hints, chosen: p.chosen, orders: map[DateOrder]string{}}
		scout.Notice = nil
		readAhead(scout)(func(Row, error) bool { return true }) // Reading the rows is what fills orders.
		p.shownOrders = func() map[DateOrder]string { return scout.orders }
		return scout.orders
	}
}

// parseDate is [DateStyle.Parse] with what the rest of the file shows.
func (p *parser) parseDate(text string) (time.Time, error) {
	if order := shownOrder(text); order != "" && p.orders[order] == "" {
		p.orders[order] = text
	}
	t, err := p.Dates.Parse(text)
	if !errors.Is(err, errDayOrMonth) || p.shownOrders == nil {
		return t, err
	}
	style, shown := p.Dates, p.shownOrders()
	switch {
	case len(shown) == 2:
		return t, err
	case shown[MonthFirst] != "":
		style.Order = MonthFirst
		p.notice(fmt.Sprintf("Dates are read with the month first, as %.40q must be.", shown[MonthFirst]))
	case shown[DayFirst] != "":
		style.Order = DayFirst
		p.notice(fmt.Sprintf("Dates are read with the day first, as %.40q must be.", shown[DayFirst]))
	case strings.Count(yearLast.FindString(text), ".") == 2:
		style.Order = DayFirst
		p.notice("Dates with dots are read with the day first. If the month comes first, give --dates mdy.")
	}
	return style.Parse(text)
}

// shownOrder is empty unless a date can be read in one way only. In 24/01/31 the year may come first.
func shownOrder(date string) DateOrder {
	switch m := yearLast.FindStringSubmatch(date); {
	case m == nil:
	case digits(m[1]) <= 12 && digits(m[2]) > 12:
		return MonthFirst
	case digits(m[1]) > 12 && digits(m[2]) <= 12 && len(m[3]) == 4:
		return DayFirst
	}
	return ""
}
