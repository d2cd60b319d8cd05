package simulate

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

func TestRatingsAreReadHoweverTheyWereSaved(t *testing.T) {
	const plain = "zoë,007,7.5\n007,b c,-10\n"
	utf16 := func(order unicode.Endianness) string {
		text, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(plain)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	want := []Rating{{"zoë", "007", 7.5}, {"007", "b c", -10}}
	for name, text := range map[string]string{
		"plain":                plain,
		"byte-order mark":      "\uFEFF" + plain,
		"UTF-16LE":             utf16(unicode.LittleEndian),
		"UTF-16BE":             utf16(unicode.BigEndian),
		"decomposed accent":    strings.ReplaceAll(plain, "ë", "e\u0308"),
		"Excel's hint":         "sep=,\n" + plain,
		"CRLF":                 strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(plain, "\n", "\r"),
		"tabs":                 strings.ReplaceAll(plain, ",", "\t"),
		"decimal commas":       "zoë;007;7,5;1289241911,7\n007;b c;-10,0",
		"quoted decimal comma": "zoë,007,\"7,5\"\n007,b c,\u221210",
		"quotes and spaces":    " \"zoë\" , \"007\",+7.5 \n007\u00A0,\" b c\" ,\"-1E1\"\n",
		"blank rows":           "\n,,\nzoë,007,7.5,,\n \n007,b c,-10\n\n\x1A",
		"further columns":      "zoë,007,7.5,\"two\nlines, \"\"quoted\"\"\"\n007,b c,-10,a 5\" disk,caf\xE9\n",
		"header":               "SOURCE, Target ,Rating\n" + plain,
		"other names":          "buyer,seller,score\n" + plain,
		"title":                "Ratings, by month, \"2024\n\nsource;target;rating\nzoë;007;7.5\n007;b c;-10\n",
		"columns moved":        "time,rating,target,source\n1,7.5,007,zoë\n2,-10,b c,007\n",
		"joined files":         "source,target,rating\nzoë,007,7.5\n\uFEFFsource,target,rating\n007,b c,-10\n",
	} {
		got, err := ReadRatings(strings.NewReader(text))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestBadRatingsAreRefusedWithLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "there are no ratings",
		"source,target,rating\n":             "there are no ratings",
		"a,b,1\n\na,b,10.5":                  "line 3: the rating 10.5 is out of range",
		"a,b,-1e999":                         "line 1: the rating -1e999 is out of range",
		"a,b,NaN\na,b,1":                     `line 1: the rating "NaN" is not a number`,
		"a;b;Inf":                            `line 1: the rating "Inf" is not a number`,
		"a,b,1,\"x\ny\"\na,b,0x1":            `line 3: the rating "0x1" is not a number`,
		"a,b\na,b,1":                         "line 1: the rating is missing",
		"a,b,1\na;b;1":                       "line 2: expected a source, a target and a rating",
		"u,v,w\na,b,1":                       "head the columns source,target,rating",
		"target,buyer,rating\na,b,1":         "head the columns source,target,rating",
		"Title\nsource,target,rating\na,,1":  "line 3: the target is empty",
		"source,target,rating\na,b,7,5":      "line 2: there are more cells than the header names; if the rating is 7,5, write 7.5",
		"a,b,1\ncaf\xE9,b,1":                 `line 2: the source "caf\xe9" is not UTF-8`,
		"a,b,1\na,\x1b[2J,1":                 "line 2: the target \"\\x1b[2J\" holds",
		"a,b,1\na,b,1,\"open\na,b,1":         "line 2: a quote is never closed",
		"a,b,1\n\"a,b,1\n\"c\",d,1":          "line 2: text follows a closing quote",
		"PK\x03\x04\x14\x00\x06\x00\x08\x00": "save it as CSV in UTF-8",
	} {
		if _, err := ReadRatings(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzWhateverIsReadCanBeScored(f *testing.F) {
	f.Add("Title\nsource;target;rating\n\"a\"\"\";b;7,5\nb;a;-1e-300\n")
	f.Fuzz(func(t *testing.T, text string) {
		if ratings, err := ReadRatings(strings.NewReader(text)); err == nil {
			run(t, ratings, ratings[0].Source)
		}
	})
}
