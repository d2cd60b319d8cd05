package client

import (
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"testing"
)

func TestAReplyIsDecodedOrBlamed(t *testing.T) {
	const refusal, foreign = `"errors": [{"message": "no", "extensions": {"code": "FORBIDDEN"}}]`, "not as Exuvia does"
	for _, c := range []struct {
		body, says string
		n          int
	}{
		{`{"data": {"n": 1}, "extensions": {"data": {"n": 2}}}`, "", 1},
		{`{` + refusal + `, "data": {"n": 1}}`, "no", 1},
		{`{"data": null, ` + refusal + `}`, "no", 0},
		{`{` + refusal + `}`, "no", 0},
		{`{"data": {"n": "one"}}`, "decode the reply", 0},
		{`{"data": {"n": 1`, foreign, 0},
		{`{"data": {"n": 1,}}`, foreign, 0},
		{`{"data": }`, foreign, 0},
		{`{"data" {}}`, foreign, 0},
		{`["data", {"n": 1}]`, foreign, 0},
		{`{"data": {}}<html>`, foreign, 0},
		{`{}`, foreign, 0},
		{`<html>`, foreign, 0},
		{``, foreign, 0},
	} {
		var data struct{ N int }
		err := (&reply{status: http.StatusOK, body: []byte(c.body)}).decode(&data)
		if data.N != c.n || (err == nil) != (c.says == "") || err != nil && !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %d and %v, want %d and %q", c.body, data.N, err, c.n, c.says)
		}
	}
}

func FuzzDecodeReply(f *testing.F) {
	f.Add([]byte(`{"errors": [{"message": "no"}], "data": {"n": 1}, "extensions": {}}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		err := (&reply{status: http.StatusOK, body: body}).decode(new(any))
		if _, refused := errors.AsType[*Error](err); !refused && !json.Valid(body) {
			t.Errorf("%q is not JSON, and got %v", body, err)
		}
	})
}
