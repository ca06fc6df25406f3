package review

import (
	"math/big"
	"strings"
)

// Totals holds a sum in whole tokens for each asset, by its symbol in upper case.
type Totals map[string]*big.Rat

// Sum adds up the amounts whose scale is known.
func Sum(amounts []Amount) Totals {
	totals := Totals{}
	for _, amount := range amounts {
		if amount.Asset.Known() && amount.Units.Sign() > 0 {
			totals.Add(amount.Asset.Symbol, amount.Value())
		}
	}
	return totals
}

// Add counts a value toward an asset.
func (t Totals) Add(symbol string, value *big.Rat) {
	symbol = strings.ToUpper(symbol)
	if t[symbol] == nil {
		t[symbol] = new(big.Rat)
	}
	t[symbol].Add(t[symbol], value)
}
