package protocol

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// A Fraction is an exact share of a whole, from 0 to 1. No float is two thirds, so
// a rule written as one could fail two voters of three. The zero value is 0/1.
// A *Fraction is a flag value.
type Fraction struct{ Numerator, Denominator uint32 }

// ParseFraction reads a share such as "2/3".
func ParseFraction(text string) (Fraction, error) {
	above, below, _ := strings.Cut(text, "/")
	numerator, errAbove := strconv.ParseUint(above, 10, 32)
	denominator, errBelow := strconv.ParseUint(below, 10, 32)
	if errAbove != nil || errBelow != nil || denominator == 0 || numerator > denominator {
		return Fraction{}, errors.New("invalid fraction: write a share from 0/1 to 1/1, such as 2/3")
	}
	return Fraction{uint32(numerator), uint32(denominator)}, nil
}

// String returns the fraction as [ParseFraction] reads it.
func (f Fraction) String() string { return fmt.Sprintf("%d/%d", f.Numerator, max(f.Denominator, 1)) }

// Set reads the fraction as [ParseFraction] does.
func (f *Fraction) Set(text string) error {
	parsed, err := ParseFraction(text)
	if err != nil {
		return err
	}
	*f = parsed
	return nil
}

// Type names the value in a command's help.
func (*Fraction) Type() string { return "fraction" }

func (f Fraction) of(whole *big.Rat) *big.Rat {
	share := big.NewRat(int64(f.Numerator), int64(max(f.Denominator, 1)))
	return share.Mul(share, whole)
}

func (f field) fraction() Fraction {
	text, _ := f.value.(string)
	fraction, err := ParseFraction(text)
	f.expect(err == nil, `a share from "0/1" to "1/1", such as "2/3"`)
	return fraction
}
