package backup

import (
	"net/url"
	"testing"
)

func TestLibpqGetsNoPasswordAndOnlyParametersThatItKnows(t *testing.T) {
	address, password, err := forLibpq("postgres://ada:secret@db/exuvia?connect_timeout=5&pool_max_conns=9&idle_in_transaction_session_timeout=60000")
	if want := "postgres://ada@db/exuvia?connect_timeout=5"; err != nil || address != want || password != "secret" {
		t.Errorf("got %q, %q and %v, want %q and the password", address, password, err, want)
	}
}

func FuzzForLibpq(f *testing.F) {
	f.Add("postgres://ada:se%20cret@db/exuvia?password=other&options=-c+a")
	f.Add("postgresql:///exuvia?host=/run&pass%77ord=secret")
	f.Fuzz(func(t *testing.T, database string) {
		address, _, err := forLibpq(database)
		if u, malformed := url.Parse(address); err == nil && malformed == nil {
			if _, shown := u.User.Password(); shown || u.Query().Has("password") {
				t.Errorf("%q has a password", address)
			}
		}
	})
}
