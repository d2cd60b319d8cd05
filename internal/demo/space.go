package demo

import (
	"context"

	"github.com/exuvia-dev/exuvia/client"
)

// A remark is one message of a sample conversation.
type remark struct {
	author *Agent
	text   string
}

func (s *sample) converse(ctx context.Context) error {
	hero, buyer, clerk := s.hero(), s.guilds[0].members[3], s.guilds[0].members[4]
	err := talk(ctx, hero, client.NewSpace{Name: "Sample price talks", Encrypted: true}, []*Agent{buyer},
		remark{hero, "We can go up to 4.20 a box, but open at 3.80."},
		remark{buyer, "Understood. I will call them this afternoon."},
	)
	if err != nil {
		return err
	}
	return talk(ctx, hero, client.NewSpace{Name: "Sample order desk"}, []*Agent{buyer, clerk},
		remark{hero, "The paper supplier has moved Thursday's delivery to Monday. Who is short before then?"},
		remark{buyer, "The second floor has two boxes left, which should last until Friday."},
		remark{clerk, "I can get five boxes by tomorrow from the shop on the corner, at a tenth more."},
		remark{hero, "Take three. I will note the delay in the supplier diary."},
	)
}

func talk(ctx context.Context, owner *Agent, draft client.NewSpace, members []*Agent, remarks ...remark) error {
	space, err := owner.CreateSpace(ctx, draft)
	if err != nil {
		return err
	}
	for _, member := range members {
		invitation, err := owner.InviteToSpace(ctx, space.ID, member.DID)
		if err != nil {
			return err
		}
		if _, err := member.AcceptMembership(ctx, invitation.ID); err != nil {
			return err
		}
	}
	for _, r := range remarks {
		if _, err := r.author.SendMessage(ctx, client.NewMessage{SpaceID: space.ID, Content: r.text}); err != nil {
			return err
		}
	}
	return nil
}
