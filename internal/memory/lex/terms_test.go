package lex

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestTerms(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "",
		"the and of it's don’t":             "",
		"She painted sunrises, painting":    "paint sunris paint",
		"kiln/glaze user_id config.yaml":    "kiln glaze user id config yaml",
		"https://example.com/docs?page=2":   "https exampl com doc page 2",
		`std::vector C:\Temp blue-green`:    "std vector c temp blue green",
		"3.14 1,000 1,2,3 10.0.0.1 v1.2.3.": "3.14 1000 1 2 3 10.0.0.1 1.2.3",
		"Mel's Mel’s dogs' EC2's l'école":   "mel mel dog ec2 l ecol",
		"数据库":                               "数 数据 据 据库 库",
		"备。份 API를":                          "备 份 api 를",
		"ship🚀it 👍🏽 ❤️ 🇫🇷🇩🇪 👩‍💻":     "ship 🚀 👍 ❤ 🇫🇷 🇩🇪 👩 💻",
		"@may bad\xffbytes\x00end":   "may bad byte end",
		"server down, Will may know": "server down will may know",
	} {
		if got := strings.Join(Terms(text), " "); got != want {
			t.Errorf("Terms(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestFoldingJoinsSpellings(t *testing.T) {
	for _, spellings := range [][]string{
		{"cafe", "CAFÉ", "cafe\u0301", "ｃａｆｅ", "𝐂𝐚𝐟𝐞", "ca\u00adfe", "Cafe™"},
		{"strasse", "Straße", "STRAẞE"},
		{"istanbul", "İstanbul", "ıstanbul"},
		{"lodz soren", "Łódź SØREN"},
		{"office oeuvre", "oﬃce Œuvre"},
		{"co2", "CO₂"},
		{"viet", "Việt"},
		{"οδοσ", "ΟΔΌΣ", "οδός"},
		{"елка мой", "Ёлка МОЙ", "е\u0308лка мои\u0306"},
		{"ガス", "カ\u3099ス", "ｶﾞｽ"},
		{"한글", "\u1112\u1161\u11ab\u1100\u1173\u11af"},
		{"كتب", "كَتَبَ"},
	} {
		want := Terms(spellings[0])
		for _, text := range spellings[1:] {
			if got := Terms(text); len(got) == 0 || !slices.Equal(got, want) {
				t.Errorf("Terms(%q) = %q, want %q", text, got, want)
			}
		}
	}
}

func TestFoldingKeepsWordsApart(t *testing.T) {
	long := strings.Repeat("я", 100)
	for a, b := range map[string]string{"काम": "कम", "कुल": "कल", "ガス": "カス", "ป่า": "ปา", "мой": "мои", long + "1": long + "2"} {
		if slices.Equal(Terms(a), Terms(b)) {
			t.Errorf("%q and %q both give %q", a, b, Terms(a))
		}
	}
}

func TestQueriesFindEntries(t *testing.T) {
	for _, c := range []struct {
		entry, query string
		found        bool
	}{
		{"kiln/glaze order placed", "glaze order payroll", true},
		{"kiln/glaze order placed", "kiln", true},
		{"明天检查数据库备份", "备份", true},
		{"明天检查数据库备份", "库", true},
		{"准备好了", "备份", false},
		{"明日サーバーを再起動する", "サーバー", true},
		{"서버를 재시작했다", "서버", true},
		{"พรุ่งนี้สำรองข้อมูล", "ข้อมูล", true},
		{"मुझे किताब चाहिए", "किताब", true},
		{"shipped🚀", "🚀", true},
		{"the end of it", "the of", false},
	} {
		terms := Terms(c.entry)
		found := slices.ContainsFunc(Parse(c.query).Terms, func(term string) bool { return slices.Contains(terms, term) })
		if found != c.found {
			t.Errorf("%q finds %q: %v", c.query, c.entry, found)
		}
	}
}

func TestTermsUnderEviction(t *testing.T) {
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			for i := range memoSlots / 2 {
				id := fmt.Sprintf("w%dx%d", worker, i)
				if got := Terms("Running " + id); !slices.Equal(got, []string{"run", id}) {
					t.Errorf("got %q for %s", got, id)
					return
				}
			}
		})
	}
	group.Wait()
}

func TestDateTermsAreInUTC(t *testing.T) {
	got := DateTerms(time.Date(2024, time.January, 1, 1, 0, 0, 0, time.FixedZone("", 2*60*60)))
	if want := []string{"@2023", "@december", "@december-31"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func BenchmarkTerms(b *testing.B) {
	for name, sample := range map[string]string{
		"english": "Melanie's kiln/glaze order was placed on Tuesday, and we’re checking the backups again. ",
		"russian": "Завтра нужно проверить резервные копии базы данных. ",
		"chinese": "明天检查数据库备份，然后重新启动服务器。",
	} {
		text := strings.Repeat(sample, 1000)
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				Terms(text)
			}
		})
	}
}
