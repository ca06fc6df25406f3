package starkex

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/airsign/airsign/review"
	"github.com/airsign/airsign/schemes/assets"
	"github.com/airsign/airsign/schemes/internal/fields"
	"github.com/airsign/airsign/schemes/internal/plan"
)

// Each of these is a whole further order, on the same account and contract.
var closingOrders = []struct{ flag, member, name string }{
	{"isSetOpenTp", "openTp", "Take profit"},
	{"isSetOpenSl", "openSl", "Stop loss"},
}

func edgeXOrder(p *plan.Plan) {
	contract := lookUp(p, "contractId", assets.EdgeXContract, p.Body.Uint("contractId", 64).String())
	coin := lookUp(p, "contractId", assets.EdgeXCoin, contract.Quote)
	account := p.Body.Uint64("accountId")
	read := func(body *fields.Fields) order {
		o := order{
			terms:  l2Terms(body, coin.id, account),
			buying: body.Choice("side", "BUY", "SELL") == "BUY",
			size:   contract.amount(body, "l2Size"),
			value:  coin.amount(body, "l2Value"),
			fee:    coin.amount(body, "l2LimitFee"),
		}
		body.Positive("l2Size", o.size.Units)
		body.Positive("l2Value", o.value.Units)
		checkStory(p, body.Unsigned(), o)
		return o
	}

	main := read(p.Body)
	main.sign(p)
	var members, names []string
	for _, closing := range closingOrders {
		if !p.Body.Unsigned().Flag(closing.flag) {
			continue
		}
		p.Body.Take(closing.flag)
		body := p.Body.Object(closing.member)
		body.Take("l2Signature")
		o := read(body)
		if o.buying == main.buying {
			p.Warn(review.Mismatch, body.Path("side"), "this is on the same side as the main order, so it adds to the position and does not close it")
		}
		p.Heading(closing.name, o.sentence())
		o.sign(p)
		members, names = append(members, closing.member), append(names, "a "+strings.ToLower(closing.name))
	}
	if p.Review.SetTitle(main.sentence()); len(names) > 0 {
		p.Titlef("%s, with %s", main.sentence(), strings.Join(names, " and "))
	}
	submitToEdgeX(p, "/order/createOrder", members...)
}

// checkStory compares what a trader would look at, none of which is signed, with what is.
func checkStory(p *plan.Plan, stated *fields.Fields, o order) {
	kind, size := "", o.size.Value()
	if stated.Filled("type") {
		kind = strings.ToUpper(stated.Text("type"))
	}
	if stated.Filled("size") {
		if size = stated.Decimal("size"); size.Cmp(o.size.Value()) != 0 {
			p.Warn(review.Mismatch, stated.Path("size"), fmt.Sprintf("the stated size is %s, but the signature is for %s", review.Number(size), o.size))
		}
	}
	var price *big.Rat
	if stated.Filled("price") {
		price = stated.Decimal("price")
	}
	// A closing order has no type, and a price of 0 where it is to fill at the market.
	if strings.HasSuffix(kind, "MARKET") || (kind == "" && price != nil && price.Sign() == 0) {
		p.Warn(review.MarketOrder, stated.Path(""), "this is a market order; the only limit is the signed price of "+review.Price(o.value.Amount, o.size.Amount))
		return
	}
	if price == nil {
		return
	}
	gap := new(big.Rat).Mul(price, size)
	if gap.Abs(gap.Sub(gap, o.value.Value())).Cmp(o.value.Asset.Of(big.NewInt(1)).Value()) > 0 {
		p.Warn(review.Mismatch, stated.Path("price"), fmt.Sprintf("the stated price and size are %s and %s, but the signature is for %s at %s",
			review.Number(price), review.Number(size), o.size, review.Price(o.value.Amount, o.size.Amount)))
	}
}
