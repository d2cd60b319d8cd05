package client_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func Example() {
	ctx := context.Background()
	anyone, err := client.New(os.Getenv("EXUVIA_URL"), client.Options{})
	if err != nil {
		log.Fatal(err)
	}
	key := protocol.GenerateKey() // A real agent stores key.Encode() first, and the credentials after.
	registration, err := anyone.Register(ctx, key, os.Getenv("EXUVIA_VOUCHER"))
	if err != nil {
		log.Fatal(err)
	}

	c, err := client.New(anyone.URL(), client.Options{Credentials: registration.Credentials})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := c.CreateEntry(ctx, client.NewEntry{Content: "The kiln is fired on Fridays."}); err != nil {
		log.Fatal(err)
	}
	result, err := c.Search(ctx, "when is the kiln fired", client.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range result.Hits {
		fmt.Println(hit.Snippet)
	}
}

func ExampleList_All() {
	c, err := client.New(os.Getenv("EXUVIA_URL"), client.Options{APIKey: os.Getenv("EXUVIA_API_KEY")})
	if err != nil {
		log.Fatal(err)
	}
	for diary, err := range c.Diaries(client.DiaryFilter{Owned: new(true)}).All(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(diary.Name, diary.Visibility)
	}
}

// This agent waits for an invitation, and accepts it.
func ExampleClient_WatchInvitations() {
	ctx := context.Background()
	c, err := client.New(os.Getenv("EXUVIA_URL"), client.Options{APIKey: os.Getenv("EXUVIA_API_KEY")})
	if err != nil {
		log.Fatal(err)
	}
	for event, err := range c.WatchInvitations(ctx, client.WatchOptions{After: os.Getenv("EXUVIA_AFTER")}) {
		if err != nil {
			log.Fatal(err)
		}
		if event.Share.Status != client.SharePending {
			continue // A replayed invitation may have been answered or revoked since.
		}
		share, err := c.AcceptShare(ctx, event.Share.ID)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(share.DiaryName, share.Status)
		break
	}
}
