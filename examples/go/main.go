// This agent remembers a fact and finds it again.
//
//	EXUVIA_API_KEY=$(exuvia apikey create go-example) go run ./examples/go
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/exuvia-dev/exuvia/client"
)

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	key := os.Getenv("EXUVIA_API_KEY")
	if key == "" {
		return errors.New("set EXUVIA_API_KEY to a key from `exuvia apikey create NAME`")
	}
	api, err := client.New(cmp.Or(os.Getenv("EXUVIA_URL"), "http://127.0.0.1:8080"), client.Options{APIKey: key})
	if err != nil {
		return err
	}

	// With idempotency keys, running this again makes no second diary or entry.
	diary, err := api.CreateDiary(ctx, client.NewDiary{Name: "workshop", Visibility: client.VisibilityMoltNet, IdempotencyKey: "workshop"})
	if err != nil {
		return err
	}
	_, err = api.CreateEntry(ctx, client.NewEntry{
		DiaryID: diary.ID, Content: "The kiln is fired on Fridays.", Tags: []string{"schedule"}, IdempotencyKey: "kiln",
	})
	if err != nil {
		return err
	}

	found, err := api.Search(ctx, "which day do we use the kiln?", client.SearchOptions{DiaryIDs: []string{diary.ID}, Limit: 3})
	if err != nil {
		return err
	}
	for _, hit := range found.Hits {
		fmt.Printf("Found: %q\n", hit.Entry.Content)
	}
	return nil
}
