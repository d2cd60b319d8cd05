package chain

import (
	"context"
	"crypto/ecdsa"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/ethereum/go-ethereum"
	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/crypto"
	"github.com/ethereum/go-ethereum/params"

	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	// highestFee, in wei, keeps a node that quotes wild prices from emptying the account.
	highestFee = params.Ether / 100
	// spentDepth is further back than one node of a provider lags behind another,
	// and within the states that a node without an archive keeps.
	spentDepth = 64
)

// A Key is the private key of an Ethereum account.
type Key struct {
	Address common.Address
	private *ecdsa.PrivateKey
}

// ParseKey reads 64 hex digits, with or without "0x" and surrounding space.
func ParseKey(text string) (*Key, error) {
	private, err := crypto.HexToECDSA(strings.TrimPrefix(strings.Trim(text, "\ufeff \t\r\n"), "0x"))
	if err != nil {
		// The parser's error quotes a part of the key.
		return nil, errors.New("the chain key should be an Ethereum private key, as 64 hex digits")
	}
	return &Key{crypto.PubkeyToAddress(private.PublicKey), private}, nil
}

// A Sender anchors roots from one account. Signing and sending are apart, so
// that a transaction can be stored in between.
type Sender struct {
	*Reader
	*Key
}

// Nonce returns how many of the account's transactions are in blocks.
func (s Sender) Nonce(ctx context.Context) (uint64, error) {
	nonce, err := s.eth.NonceAt(ctx, s.Address, nil)
	return nonce, trouble(err)
}

// Spent reports whether a nonce was used long enough ago that every node has the
// receipt of the transaction that used it.
func (s Sender) Spent(ctx context.Context, nonce uint64) (bool, error) {
	block, err := s.behindHead(ctx, spentDepth)
	if err != nil {
		return false, err
	}
	next, err := s.eth.NonceAt(ctx, s.Address, new(big.Int).SetUint64(block))
	return next > nonce, trouble(err)
}

// Sign returns a transaction that anchors root, at today's fees.
func (s Sender) Sign(ctx context.Context, root protocol.Hash, nonce uint64) (*types.Transaction, error) {
	offer, err := s.quote(ctx, protocol.AnchorCalldata(root), nonce)
	if err != nil {
		return nil, err
	}
	return s.sign(offer)
}

// Outbid returns a replacement for a transaction whose fees the market has left
// behind, or nil if they still suffice. The two share a nonce, so the chain
// takes one at most.
func (s Sender) Outbid(ctx context.Context, old *types.Transaction) (*types.Transaction, error) {
	offer, err := s.quote(ctx, old.Data(), old.Nonce())
	if err != nil {
		return nil, err
	}
	// Halfway from the tip to the cap lies what the next block asks: the base fee and the tip.
	asked := new(big.Int).Add(offer.GasTipCap, offer.GasFeeCap)
	if old.GasTipCapIntCmp(offer.GasTipCap) >= 0 && old.GasFeeCapIntCmp(asked.Rsh(asked, 1)) >= 0 {
		return nil, nil
	}
	offer.GasTipCap, offer.GasFeeCap = raise(old.GasTipCap(), offer.GasTipCap), raise(old.GasFeeCap(), offer.GasFeeCap)
	return s.sign(offer)
}

// raise returns the market's price, or an eighth over the old one if that is
// more. Nodes ignore a replacement that adds less than a tenth.
func raise(old, market *big.Int) *big.Int {
	raised := new(big.Int).Rsh(old, 3)
	if raised.Add(raised, old).Add(raised, common.Big1).Cmp(market) < 0 {
		return market
	}
	return raised
}

func (s Sender) quote(ctx context.Context, data []byte, nonce uint64) (*types.DynamicFeeTx, error) {
	id, err := s.eth.ChainID(ctx)
	if err != nil {
		return nil, trouble(err)
	}
	gas, err := s.eth.EstimateGas(ctx, ethereum.CallMsg{From: s.Address, To: &s.Address, Data: data})
	if err != nil {
		return nil, s.refusal(err)
	}
	tip, err := s.eth.SuggestGasTipCap(ctx)
	if err != nil {
		return nil, trouble(err)
	}
	head, err := s.header(ctx, "latest")
	if err != nil {
		return nil, err
	}
	if head == nil || head.BaseFeePerGas == nil {
		return nil, &Trouble{Message: "the chain has no base fee (EIP-1559), which anchoring needs"}
	}
	// Twice the base fee outlasts several full blocks, and only what is due is paid.
	feeCap := new(big.Int).Lsh(head.BaseFeePerGas.ToInt(), 1)
	return &types.DynamicFeeTx{
		ChainID: id, Nonce: nonce, To: &s.Address, Data: data, Gas: gas, GasTipCap: tip, GasFeeCap: feeCap.Add(feeCap, tip),
	}, nil
}

func (s Sender) sign(offer *types.DynamicFeeTx) (*types.Transaction, error) {
	tx := types.NewTx(offer)
	if tx.Cost().Cmp(big.NewInt(highestFee)) > 0 {
		return nil, &Trouble{Message: "an anchor could cost over 0.01 ETH at present, so it waits for fees to fall"}
	}
	return types.SignTx(tx, types.LatestSignerForChainID(offer.ChainID), s.private)
}

// Send hands a transaction to the node. Sending one twice does no harm.
func (s Sender) Send(ctx context.Context, tx *types.Transaction) error {
	err := s.eth.SendTransaction(ctx, tx)
	if says(err, "already known", "alreadyknown", "already imported", "known transaction", "nonce too low") {
		return nil
	}
	return s.refusal(err)
}

func (s Sender) refusal(err error) error {
	switch {
	case says(err, "insufficient funds"):
		return &Trouble{Message: fmt.Sprintf("the account %s has too little ETH for the fee", s.Address)}
	case says(err, "underpriced", "less than block base fee"):
		return &Trouble{"the chain's node wants a higher fee", err}
	}
	return trouble(err)
}
