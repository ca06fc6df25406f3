package review

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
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

// Summarise returns the review that opens a batch: the count, the totals and the recipients.
func Summarise(batch []*Review) *Review {
	summary := &Review{Title: fmt.Sprintf("Sign a batch of %s requests", Count(len(batch)))}
	actions := map[string]int{}
	var payments, orders []Amount
	var recipients []Field
	seen := map[string]bool{}
	for _, r := range batch {
		actions[strings.Trim(r.Scheme+"/"+r.Action, "/")]++
		payments = append(payments, r.Effects.Payments...)
		for _, order := range r.Effects.Orders {
			orders = append(orders, order...)
		}
		for _, f := range r.Fields {
			if f.Kind == Recipient && !seen[f.Party] {
				seen[f.Party] = true
				recipients = append(recipients, Field{Label: "To", Value: f.Party, Party: f.Party, Remark: f.Remark, Kind: Recipient, Signed: true})
			}
		}
	}
	var kinds []string
	for _, action := range slices.Sorted(maps.Keys(actions)) {
		kinds = append(kinds, strings.TrimSpace(Count(actions[action])+" "+action))
	}
	summary.Place = strings.Join(kinds, ", ")
	summary.addTotals("Total leaving", payments)
	summary.addTotals("Total in orders", orders)
	summary.Fields = append(summary.Fields, recipients...)
	summary.addCount(batch, "Not in the totals", "an effect that airsign cannot put a figure on",
		func(r *Review) bool { return r.Effects.Opaque || r.Has(Undecoded) })
	summary.addCount(batch, "Warnings", "a warning", func(r *Review) bool { return len(r.At(Warning)) > 0 })
	return summary
}

// addTotals has a line for each asset. Those of unknown scale are summed in base units.
func (r *Review) addTotals(label string, amounts []Amount) {
	known, raw := Sum(amounts), map[string]*big.Int{}
	for _, amount := range amounts {
		if id := amount.Asset.ID; !amount.Asset.Known() && amount.Units.Sign() > 0 {
			if raw[id] == nil {
				raw[id] = new(big.Int)
			}
			raw[id].Add(raw[id], amount.Units)
		}
	}
	for _, symbol := range slices.Sorted(maps.Keys(known)) {
		r.AddField(Field{Label: label, Value: Number(known[symbol]) + " " + symbol, Signed: true, Kind: Leaving})
	}
	for _, id := range slices.Sorted(maps.Keys(raw)) {
		r.AddField(Field{Label: label, Value: Asset{ID: id}.Of(raw[id]).String(), Signed: true, Kind: Leaving})
	}
}

func (r *Review) addCount(batch []*Review, label, what string, has func(*Review) bool) {
	n := 0
	for _, one := range batch {
		if has(one) {
			n++
		}
	}
	if n > 0 {
		r.AddField(Field{Label: label, Value: fmt.Sprintf("%s of the requests, with %s", Count(n), what), Signed: true})
	}
}
