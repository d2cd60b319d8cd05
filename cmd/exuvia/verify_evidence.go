package main

import (
	"context"
	"errors"

	"github.com/ethereum/go-ethereum/common"
	"github.com/spf13/cobra"

	"github.com/exuvia-dev/exuvia/internal/platform/chain"
	"github.com/exuvia-dev/exuvia/protocol"
	"github.com/exuvia-dev/exuvia/protocol/bundle"
)

// outsideEvidence holds the flags that say what a verifier knows by other means.
type outsideEvidence struct {
	heads, senders, rpcURLs []string
	allowWithheld           bool
	registry                string
}

// addFlags adds those about anchors.
func (e *outsideEvidence) addFlags(cmd *cobra.Command) {
	// An unset shell variable must not switch a check off.
	cmd.Flags().Var(&parsedValue{kind: "address", parse: func(text string) error {
		if !common.IsHexAddress(text) {
			return errors.New("write 0x and 40 hex digits")
		}
		e.senders = append(e.senders, common.HexToAddress(text).Hex())
		return nil
	}}, "sender", "the account that must have sent every anchor; repeat to accept several")
	cmd.Flags().Var(&parsedValue{kind: "URL", parse: func(text string) error {
		if text == "" {
			return errors.New("it is empty")
		}
		e.rpcURLs = append(e.rpcURLs, text)
		return nil
	}}, "eth-rpc-url", "confirm anchors with the node at this URL; repeat for each chain. A server's local chain is at /chain")
}

func (e *outsideEvidence) expected() (bundle.Expected, error) {
	expected := bundle.Expected{Registry: e.registry, AllowWithheld: e.allowWithheld}
	if len(e.senders) > 0 {
		expected.Sender, expected.OtherSenders = e.senders[0], e.senders[1:]
	}
	for _, text := range e.heads {
		head, err := protocol.ParseHash(text)
		if err != nil {
			return expected, badInput("--head: %v", err)
		}
		expected.Heads = append(expected.Heads, head)
	}
	var all nodes
	for _, url := range e.rpcURLs {
		node, err := chain.Dial(url)
		if err != nil {
			return expected, badInput("--eth-rpc-url: %v", err)
		}
		all = append(all, node)
	}
	if all != nil {
		expected.Confirm = all.confirm
	}
	return expected, nil
}

type nodes []*chain.Reader

// confirm takes the word of any node that confirms the claim.
func (all nodes) confirm(ctx context.Context, claim protocol.AnchorTransaction, root protocol.Hash) (objection string, _ error) {
	for _, node := range all {
		err := node.Verify(ctx, claim, root)
		mismatch, answered := errors.AsType[*chain.Mismatch](err)
		switch {
		case !answered:
			return "", err
		case mismatch.Reason != chain.WrongChain:
			objection = mismatch.Message
		case objection == "":
			objection = mismatch.Message + "; repeat --eth-rpc-url for each chain"
		}
	}
	return objection, nil
}
