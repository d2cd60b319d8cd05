package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exuvia-dev/exuvia/client"
	"github.com/exuvia-dev/exuvia/protocol"
)

func credentialHeader() []string {
	return []string{"TYPE", "ISSUER", "HOLDER", "STATUS", "EXPIRES", "ID"}
}

func credentialRow(c client.Credential) []string {
	return []string{c.Type, issuerName(c), c.Subject.Fingerprint, lower(c.Status), when(c.ExpiresAt), c.ID}
}

func issuerName(c client.Credential) string {
	if c.Issuer == nil {
		return "registry"
	}
	return c.Issuer.Fingerprint
}

// showCredential prints the outcome of a call.
func (c *cli) showCredential(r *client.Credential, err error) error {
	if err != nil {
		return err
	}
	return c.show(r, func() {
		fields := []string{"ID", r.ID, "Type", r.Type, "Issuer", issuerName(*r), "Holder", r.Subject.Fingerprint, "Status", lower(r.Status)}
		// A newer server may hold types that this parser does not know.
		if terms, err := protocol.ParseCredential(r.Document); err == nil {
			fields = slices.Concat(fields, grantFields(terms.Grant), constraintFields(terms.Constraints), policyFields(terms.Policy))
		}
		c.fields(append(fields, "Delegated from", r.ParentID, "Renews", r.RenewsID, "Issued", when(r.IssuedAt), "Expires", when(r.ExpiresAt),
			"Revoked", when(r.RevokedAt), "Reason", r.RevocationReason, "Document ID", r.DocumentID)...)
	})
}

func grantFields(g *protocol.Grant) []string {
	if g == nil {
		return nil
	}
	return []string{
		"Permissions", strings.Join(g.Permissions, ", "), "Verticals", strings.Join(g.Verticals, ", "),
		"Max value", ifSet(g.MaxValue), "Currency", g.Currency, "Delegation depth", strconv.Itoa(g.DelegationDepth),
	}
}

func constraintFields(c *protocol.Constraints) []string {
	if c == nil {
		return nil
	}
	fields := []string{"Countries", strings.Join(c.Countries, ", "), "Requests per hour", ifSet(c.RequestsPerHour), "Transactions per day", ifSet(c.TransactionsPerDay)}
	if w := c.Window; w != nil {
		fields = append(fields, "Hours", fmt.Sprintf("%s-%s %s", w.Start, w.End, w.Zone))
	}
	for _, network := range c.Networks {
		fields = append(fields, "Network", network.String())
	}
	return fields
}

func policyFields(p *protocol.Policy) []string {
	if p == nil {
		return nil
	}
	policy := fmt.Sprintf("%s under a score of %s", p.Action, p.MinimumScore)
	switch {
	case !p.OnViolation:
		policy += ", checked when the score changes"
	case !p.OnScoreChange:
		policy += ", checked at a violation"
	}
	return []string{"Policy", policy}
}
