package vela

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/airsign/airsign/review"
	"github.com/airsign/airsign/schemes/internal/plan"
)

const colon = "holds a colon, which separates the fields of the signed text"

// Engine returns the scheme vela-engine, which follows the source of Vela's engine.
func Engine() *plan.Scheme {
	return &plan.Scheme{
		Name: "vela-engine",
		Actions: []plan.Action{
			{Name: "order", Read: engineOrder}, {Name: "cancel", Read: engineCancel},
			{Name: "login", Read: func(p *plan.Plan) { login(p, "vela:auth:", true) }}, {Name: "withdrawal", Read: withdrawal},
		},
		Fresh:       fresh,
		OwnsMessage: func(message []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(message), []byte("vela:")) },
	}
}

func engineOrder(p *plan.Plan) {
	side := strings.ToLower(p.Body.Choice("side", "Bid", "Ask"))
	o := readOrder(p.Body, "market", side == "bid")
	if o.show(p); o.price.Sign() == 0 {
		p.Warn(review.MarketOrder, p.Body.Path("price"), "the only limit is the signed price of "+o.limit().String())
	}
	if strings.Contains(p.Body.Peek("order_type").Text, ":") {
		p.Body.Fail("order_type", colon)
	}
	text := fmt.Sprintf("vela:order:%s:%s:%d:%d:%d", o.market, side, o.price, o.quantity, readNonce(p, p.Body))
	if p.Body.Has("client_order_id") {
		text += ":" + readClientID(p)
	}
	post(p, "/orders", text)
}

func engineCancel(p *plan.Plan) {
	var id, clientID string
	if p.Body.Take("client_order_id"); p.Body.Filled("client_order_id") {
		clientID = readClientID(p)
		p.Titlef("Cancel order %s", review.Quote(clientID))
	}
	if p.Body.Has("order_id") {
		id = p.Body.Digits("order_id", 64).String()
		p.Titlef("Cancel order %s", id)
		p.Show("Order", id)
	} else if clientID == "" {
		p.Body.Fail("order_id", "is missing; name the order by order_id or client_order_id")
	}
	post(p, "/orders/cancel", fmt.Sprintf("vela:cancel:%s:%s:%d", id, clientID, readNonce(p, p.Body)))
}

func readClientID(p *plan.Plan) string {
	id := p.Body.ID("client_order_id")
	if strings.Contains(id, ":") {
		p.Body.Fail("client_order_id", colon)
	}
	p.ShowText("Client id", p.Body.Path("client_order_id"), id)
	return id
}
