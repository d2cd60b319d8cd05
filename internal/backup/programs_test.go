package backup

import "testing"

func TestLibpqGetsNoPasswordAndOnlyParametersThatItKnows(t *testing.T) {
	address, password, err := forLibpq("postgres://ada:secret@db/exuvia?connect_timeout=5&pool_max_conns=9&idle_in_transaction_session_timeout=60000")
	if want := "postgres://ada@db/exuvia?connect_timeout=5"; err != nil || address != want || password != "secret" {
		t.Errorf("got %q, %q and %v, want %q and the password", address, password, err, want)
	}
}
