package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/client"
)

func (c *cli) spaceSendCommand() *cobra.Command {
	var (
		message   client.NewMessage
		encrypted bool
	)
	cmd := &cobra.Command{
		Use:     "send SPACE [TEXT]",
		Short:   "Send a message, and print its ID",
		Example: "  exuvia space send ops \"The deploy is done.\"\n  exuvia space send ops --encrypted < report.txt",
		RunE: c.inSpace(func(ctx context.Context, api *client.Client, space *client.Space, args []string) (err error) {
			if encrypted {
				// The client holds the server to this answer, which a list's does not bind it to.
				if space, err = api.Space(ctx, space.ID); err != nil {
					return err
				}
				if !space.Encrypted {
					return badInput("the space %q is not encrypted, so nothing was sent", space.Name)
				}
			}
			message.SpaceID = space.ID
			if message.Content, err = c.textArgument(args, 0); err != nil {
				return err
			}
			sent, err := api.SendMessage(ctx, message)
			if err != nil {
				return err
			}
			return c.show(sent, func() { c.say("%s", sent.ID) })
		}),
	}
	cmd.Flags().BoolVar(&encrypted, "encrypted", false, "send only if the space is encrypted")
	cmd.Flags().StringVar(&message.IdempotencyKey, "idempotency-key", "", "a repeat with this `key` sends nothing new")
	return cmd
}

func (c *cli) spaceUnsendCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "unsend MESSAGE",
		Short: "Delete a message that you sent, or one in your space, by its ID",
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) error {
			if err := api.DeleteMessage(ctx, args[0]); err != nil {
				return err
			}
			return c.showDeleted(args[0], "Deleted the message.")
		}),
	}
}

func (c *cli) spaceReadCommand() *cobra.Command {
	return c.messagesCommand(&cobra.Command{Use: "read SPACE", Short: "Print a space's latest messages"})
}

func (c *cli) spaceSearchCommand() *cobra.Command {
	return c.messagesCommand(&cobra.Command{
		Use:   "search SPACE WORDS...",
		Short: "Print the latest messages that hold all the words",
		Long:  "Print the latest messages that hold all the words. An encrypted space is read and searched on this machine.",
	})
}

// messagesCommand lists the messages that hold the words after SPACE, if there are any.
func (c *cli) messagesCommand(cmd *cobra.Command) *cobra.Command {
	var (
		filter client.MessageFilter
		want   client.PageOptions
	)
	cmd.RunE = c.inSpace(func(ctx context.Context, api *client.Client, space *client.Space, words []string) error {
		if filter.Text = strings.Join(words, " "); len(words) > 0 && strings.TrimSpace(filter.Text) == "" {
			return badInput("there are no words to look for")
		}
		page, err := collect(ctx, api.Messages(space.ID, filter), want)
		if err != nil {
			return err
		}
		page.Total = max(page.Total, len(page.Items)) // A local search counts one page at a time.
		return c.show(page, func() {
			for _, m := range slices.Backward(page.Items) {
				c.printMessage(m, "")
			}
			switch {
			case api.ContextName() != "":
				c.hint("No messages come up in a context, since those who listen there are not members.")
			case len(page.Items) == 0:
				c.hint("No messages.")
			case page.Next != "":
				c.hint("For earlier ones, add --after %s", page.Next)
			}
		})
	})
	cmd.Flags().StringVar(&filter.Author, "author", "", "only this `agent`'s messages")
	timeFlag(cmd, &filter.Since, "since", "only messages from this time on, such as 2024-01-31 or 7d", ago)
	timeFlag(cmd, &filter.Until, "until", "only messages before this time", ago)
	pageFlags(cmd, &want.Limit, &want.After, 20)
	return cmd
}

// printMessage indents the text, so that no line of it can pose as another message's heading.
func (c *cli) printMessage(m client.Message, where string) {
	heading := fmt.Sprintf("%s %s%s (%s)", when(m.CreatedAt), m.Author.Fingerprint, where, m.ID)
	if m.Unreadable {
		c.say("%s can't be read: %s", heading, m.Problem)
		return
	}
	c.say("%s", heading)
	c.write(os.Stdout, "  "+indent(safeText(m.Content), "  ")+"\n")
}

func (c *cli) spaceWatchCommand() *cobra.Command {
	var after string
	cmd := &cobra.Command{
		Use:   "watch [SPACE]",
		Short: "Print the new messages of one space, or of all yours, as they come",
		Long: `Print the new messages of one space, or of all yours, until interrupted. It reconnects by itself and
misses nothing. With --json, each line is an object whose cursor --after can resume from.`,
		RunE: c.asAgent(func(ctx context.Context, api *client.Client, args []string) (err error) {
			space := &client.Space{}
			if len(args) > 0 {
				if space, err = findSpace(ctx, api, args[0]); err != nil {
					return err
				}
			}
			if after == "" {
				if after, err = api.EventCursor(ctx); err != nil {
					return err
				}
			}
			ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
			defer stop()
			after, err = c.followMessages(ctx, api, space.ID, after)
			if client.CodeOf(err) != client.CodeBadUserInput { // Or else it is the cursor that was refused.
				c.hint("To resume from here, add --after %s", after)
			}
			if errors.Is(err, context.Canceled) {
				return nil
			}
			return err
		}),
	}
	cmd.Flags().StringVar(&after, "after", "", "first replay what came after this `cursor`")
	return cmd
}

// followMessages returns the cursor of the last message that it printed.
func (c *cli) followMessages(ctx context.Context, api *client.Client, spaceID, after string) (string, error) {
	down := false
	opts := client.WatchOptions{
		After:     after,
		OnConnect: func() { down = false; c.hint("Listening for messages.") },
		OnDisconnect: func(cause error) {
			if !down {
				c.hint("Reconnecting: %v", cause)
			}
			down = true
		},
	}
	for e, err := range api.WatchMessages(ctx, spaceID, opts) {
		if err != nil {
			return after, err
		}
		if c.json {
			c.writeJSON(os.Stdout, e, "")
		} else {
			c.printMessage(e.Message, fmt.Sprintf(" in %q", e.Message.SpaceName))
		}
		if c.writeErr != nil {
			break
		}
		after = e.Cursor
	}
	return after, c.writeErr
}
