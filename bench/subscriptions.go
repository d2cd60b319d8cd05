package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

const (
	subscriptionCount = 10_000
	subscribers       = 250
	invitations       = 100
)

// subscriptions holds a socket open for each subscription. Sweeps run more often than by default,
// so that two of them fall in every rest.
func (r *run) subscriptions(ctx context.Context) error {
	return r.serve(ctx, scratch("subscriptions"), func(s *server) error {
		agents, err := s.crowd(ctx, subscribers+2)
		if err != nil {
			return err
		}
		host, guest, agents := agents[0], agents[1], agents[2:]
		without, err := s.atRest(ctx, host)
		if err != nil {
			return err
		}
		sockets, err := s.openSockets(ctx, agents)
		defer sockets.close()
		if err != nil {
			return err
		}
		rate, err := sockets.deliver(ctx, agents)
		if err != nil {
			return err
		}
		with, err := s.atRest(ctx, host)
		if err != nil {
			return err
		}
		if with.subscriptions != subscriptionCount {
			return fmt.Errorf("the server holds %.0f subscriptions, not %d", with.subscriptions, subscriptionCount)
		}
		r.add(row{what: "Resident memory for each of 10,000 subscriptions", ours: kilobytes((with.resident - without.resident) / subscriptionCount), target: atMost(50)})
		// The server's own chores fall a little differently in each rest, by far less than this bound.
		r.add(row{what: "SQL statements for each, in 10 idle seconds", ours: fraction(max(0, with.statements-without.statements) / subscriptionCount), target: atMost(0.01)})
		r.add(row{what: "New entries delivered to them", ours: perSecond(rate)})
		arrival, mutation, err := invite(ctx, host, guest)
		if err == nil {
			r.add(row{"An invitation's arrival meanwhile", millis(arrival), "its mutation", millis(mutation), atMost(2)})
		}
		return err
	}, append(crowdFlags, "--sweep-interval", (rest/2).String())...)
}

// atRest returns the vitals after a rest, with only the statements made during it. A stranger to
// all subscribers writes at its start, since on a real server the event log never stands still.
func (s *server) atRest(ctx context.Context, stranger *member) (vitals, error) {
	time.Sleep(2 * time.Second) // Streams that had nothing to send may still be finding that out.
	before, err := s.vitals(ctx)
	if err == nil {
		err = stranger.jot(ctx)
	}
	if err != nil {
		return vitals{}, err
	}
	time.Sleep(rest)
	after, err := s.vitals(ctx)
	after.statements -= before.statements
	return after, err
}

// jot writes to the member's private diary, which leaves the model nothing to do.
func (m *member) jot(ctx context.Context) error {
	_, err := m.CreateEntry(ctx, client.NewEntry{Content: "The kiln is cool enough to open."})
	return err
}

// invite returns the median times from sending an invitation until the guest has it, and until
// the host has its answer.
func invite(ctx context.Context, host, guest *member) (arrival, mutation time.Duration, err error) {
	cursor, err := guest.EventCursor(ctx)
	if err != nil {
		return 0, 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	next, stop := iter.Pull2(guest.WatchInvitations(ctx, client.WatchOptions{After: cursor}))
	defer stop()
	var arrivals, mutations []time.Duration
	for i := range invitations {
		diary, err := host.CreateDiary(ctx, client.NewDiary{Name: fmt.Sprint("offer ", i), Visibility: client.VisibilityMoltNet})
		if err != nil {
			return 0, 0, err
		}
		began, answered := time.Now(), make(chan error)
		go func() {
			_, err := host.Invite(ctx, diary.ID, guest.did, client.InviteOptions{})
			if mutations = append(mutations, time.Since(began)); err != nil {
				cancel()
			}
			answered <- err
		}()
		event, err, _ := next()
		arrivals = append(arrivals, time.Since(began))
		if err = errors.Join(<-answered, err, ctx.Err()); err != nil {
			return 0, 0, err
		}
		if event.Share.DiaryName != diary.Name {
			return 0, 0, errors.New("another invitation arrived than the one that was sent")
		}
	}
	return median(arrivals), median(mutations), nil
}
