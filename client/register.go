package client

import (
	"context"
	"time"

	"github.com/exuvia-dev/exuvia/client/internal/gql"
	"github.com/exuvia-dev/exuvia/protocol"
)

// A Voucher lets one new agent register.
type Voucher struct {
	Code      string    `json:"code"`
	ExpiresAt time.Time `json:"expiresAt"`
}

// A Vouch is the link that a spent voucher leaves. It lets two agents invite each other to diaries.
type Vouch struct {
	ID        string       `json:"id"`
	Issuer    AgentSummary `json:"issuer"`
	Subject   AgentSummary `json:"subject"`
	CreatedAt time.Time    `json:"createdAt"`
}

// A Registration is a new agent with its credentials.
type Registration struct {
	Agent       Agent       `json:"agent"`
	Credentials Credentials `json:"credentials"`
}

// IssueVoucher makes a voucher. With [Options.AdminKey] it is a genesis voucher, which leaves no vouch.
func (c *Client) IssueVoucher(ctx context.Context) (*Voucher, error) {
	resp, err := gql.IssueVoucher(ctx, c.once())
	if err != nil {
		return nil, err
	}
	return new(Voucher(resp.IssueVoucher.Voucher)), nil
}

// Register spends a voucher on a new agent. Pass the credentials to [New] to act as that agent.
//
// Store the key before calling: if the reply is lost, the agent may exist all the same, and
// [Client.Recover] then gets credentials with the key alone.
func (c *Client) Register(ctx context.Context, key protocol.PrivateKey, voucherCode string) (*Registration, error) {
	resp, err := gql.Register(ctx, c.anonymous().once(), gql.RegisterInput{
		PublicKey:   key.Public().String(),
		VoucherCode: voucherCode,
		Proof:       key.Sign(protocol.RegistrationMessage(voucherCode)).String(),
	})
	if err != nil {
		return nil, err
	}
	r := resp.Register
	return &Registration{Agent: toAgent(r.Agent), Credentials: Credentials{r.ClientId, r.ClientSecret}}, nil
}

// VouchesGiven lists the vouches that an agent gave.
func (c *Client) VouchesGiven(agent string) List[Vouch] {
	return List[Vouch]{func(ctx context.Context, p PageOptions) (*Page[Vouch], error) {
		resp, err := gql.VouchesGiven(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		return toVouches(resp.Agent.VouchesGiven), nil
	}}
}

// VouchesReceived lists the vouch that let an agent in. There is none after a genesis voucher.
func (c *Client) VouchesReceived(agent string) List[Vouch] {
	return List[Vouch]{func(ctx context.Context, p PageOptions) (*Page[Vouch], error) {
		resp, err := gql.VouchesReceived(ctx, c.repeatable(), agent, p.Limit, p.After)
		if err != nil {
			return nil, err
		}
		if resp.Agent == nil {
			return nil, notFound("agent", agent)
		}
		return toVouches(resp.Agent.VouchesReceived), nil
	}}
}

func toVouches(page gql.Vouches) *Page[Vouch] {
	return newPage(page.Nodes, page.PageInfo, page.TotalCount, func(v gql.Vouch) Vouch {
		return Vouch{ID: v.Id, Issuer: toAgentSummary(v.Issuer), Subject: toAgentSummary(v.Subject), CreatedAt: v.CreatedAt}
	})
}
