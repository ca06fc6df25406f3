package review

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Policy is the set of rules that no single operator can sign past. The zero Policy allows everything.
type Policy struct {
	contactsOnly    bool
	allow           []string // nil allows every action
	refuseUndecoded bool
	limits          []limit
}

type limit struct {
	asset                        string
	covers                       []string // symbols in upper case
	perRequest, perDay, perOrder *big.Rat
}

func (l limit) of(totals Totals) *big.Rat {
	sum := new(big.Rat)
	for _, symbol := range l.covers {
		if value := totals[symbol]; value != nil {
			sum.Add(sum, value)
		}
	}
	return sum
}

func (l limit) figure(n *big.Rat) string { return Number(n) + " " + l.asset }

// Check adds a refusal to the review for each rule that it breaks, but for per_day.
func (p *Policy) Check(r *Review, isContact func(party string) bool) {
	refuse := func(field, message string) { r.Add(Refusal, PolicyRule, field, message) }
	if !p.allows(r.Scheme, r.Action) {
		refuse("action", fmt.Sprintf("the rule allow does not list %s/%s", r.Scheme, r.Action))
	}
	for _, action := range r.Effects.Actions {
		if !p.allows(r.Scheme, action) {
			refuse("action", fmt.Sprintf("the rule allow does not list %s/%s, which this signature also authorises", r.Scheme, action))
		}
	}
	for _, party := range r.Effects.Recipients {
		if p.contactsOnly && !isContact(party.ID) {
			refuse(party.Field, fmt.Sprintf(`the rule recipients = "contacts" does not let funds go to %s, which is not a contact`, party.ID))
		}
	}
	if p.refuseUndecoded && (r.Effects.Opaque || r.Has(Undecoded, UnknownAsset, UnknownNetwork)) {
		refuse("", `the rule undecoded = "refuse" applies: the effect or scale of this request is unknown, so no limit can be checked`)
	}
	for _, l := range p.limits {
		check := func(rule string, most *big.Rat, amounts []Amount) {
			if most == nil {
				return
			}
			if sum := l.of(Sum(amounts)); sum.Cmp(most) > 0 {
				refuse("", fmt.Sprintf("the rule %s allows %s, and this comes to %s, fees included", rule, l.figure(most), l.figure(sum)))
			}
		}
		check("per_request", l.perRequest, r.Effects.Payments)
		for _, order := range r.Effects.Orders {
			check("per_order", l.perOrder, order)
		}
	}
}

// CheckDay applies per_day to spending on top of what was spent before it in the same 24 hours. It
// adds a refusal, or a note of the allowance that would remain.
func (p *Policy) CheckDay(r *Review, before, spending Totals) {
	for _, l := range p.limits {
		now := l.of(spending)
		if l.perDay == nil || now.Sign() == 0 {
			continue
		}
		spent := l.of(before)
		left := new(big.Rat).Sub(l.perDay, new(big.Rat).Add(spent, now))
		if left.Sign() >= 0 {
			r.Add(Note, Allowance, "", fmt.Sprintf("%s of the day's %s would remain", l.figure(left), l.figure(l.perDay)))
			continue
		}
		r.Add(Refusal, PolicyRule, "", fmt.Sprintf("the rule per_day allows %s in 24 hours; %s is used, and %s more would pass it by %s",
			l.figure(l.perDay), l.figure(spent), l.figure(now), l.figure(left.Neg(left))))
	}
}

func (p *Policy) allows(scheme, action string) bool {
	return p.allow == nil || slices.ContainsFunc(p.allow, func(pattern string) bool { return matches(pattern, scheme+"/"+action) })
}

func matches(pattern, action string) bool {
	scheme, _, _ := strings.Cut(action, "/")
	return pattern == "*" || pattern == action || pattern == scheme+"/*"
}

// Rules says in words what the policy enforces, a sentence for each rule.
func (p *Policy) Rules() []string {
	rules := []string{"Funds may go to anyone.", "Every action is allowed.", "A request of unknown effect or scale gets a warning."}
	if p.contactsOnly {
		rules[0] = "Funds may go only to contacts and to this vault's own keys."
	}
	if len(p.allow) > 0 {
		rules[1] = "Only these actions are allowed: " + strings.Join(p.allow, ", ") + "."
	} else if p.allow != nil {
		rules[1] = "No action is allowed."
	}
	if p.refuseUndecoded {
		rules[2] = "A request of unknown effect or scale is refused."
	}
	for _, l := range p.limits {
		for i, most := range []*big.Rat{l.perRequest, l.perDay, l.perOrder} {
			if most != nil {
				span := [...]string{"may leave in one request", "may leave in any 24 hours", "may be spent or sold in one order"}[i]
				rules = append(rules, fmt.Sprintf("At most %s %s.", l.figure(most), span))
			}
		}
	}
	return rules
}
