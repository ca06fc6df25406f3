package schemes

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/airsign/airsign/review"
)

const (
	usdcAddress = "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48"
	daiAddress  = "0x6B175474E89094C44Da98b954EedeAC495271d0F"
)

// permit2Request takes the types as EIP-712 writes them, with the primary one first.
func permit2Request(definitions, message string) string {
	var names, types []string
	for definition := range strings.SplitSeq(definitions+"EIP712Domain(string name,uint256 chainId,address verifyingContract", ")") {
		name, list, _ := strings.Cut(definition, "(")
		var members []string
		for member := range strings.SplitSeq(list, ",") {
			kind, label, _ := strings.Cut(member, " ")
			members = append(members, fmt.Sprintf(`{"name":%q,"type":%q}`, label, kind))
		}
		names, types = append(names, name), append(types, fmt.Sprintf("%q:[%s]", name, strings.Join(members, ",")))
	}
	return fmt.Sprintf(`{"scheme":"ethereum","action":"typed-data","body":{"address":"0x%s","typedData":{"primaryType":%q,"types":{%s},
		"domain":{"name":"Permit2","chainId":1,"verifyingContract":"0x000000000022D473030F116dDEE9F6B43aC78BA3"},"message":%s}}}`,
		aSafe, names[0], strings.Join(types, ","), message)
}

// permits are the kinds that no conformance case has. They join the test of the first rule.
var permits = map[string]struct {
	request, title string
	counted        []string
}{
	"permit2/transfer": {
		permit2Request("PermitTransferFrom(TokenPermissions permitted,address spender,uint256 nonce,uint256 deadline)TokenPermissions(address token,uint256 amount)",
			`{"permitted":{"token":"`+usdcAddress+`","amount":1500000},"spender":"0x`+stranger+`","nonce":7,"deadline":4000000000}`),
		"Approve 1.5 USDC for 0xef1e", []string{"1.5 USDC"},
	},
	"permit2/batch": {
		permit2Request("PermitBatch(PermitDetails[] details,address spender,uint256 sigDeadline)PermitDetails(address token,uint160 amount,uint48 expiration,uint48 nonce)",
			`{"details":[{"token":"`+usdcAddress+`","amount":2000000,"expiration":0,"nonce":1},
				{"token":"`+daiAddress+`","amount":3000000000000000000,"expiration":4000000000,"nonce":2}],"spender":"0x`+stranger+`","sigDeadline":4000000000}`),
		"Approve 2 tokens for 0xef1e", []string{"2 USDC", "3 DAI"},
	},
}

func TestPermit2CountsTowardTheLimits(t *testing.T) {
	for name, c := range permits {
		r := parseOne(t, []byte(c.request)).Review
		var counted []string
		for _, amount := range r.Effects.Payments {
			counted = append(counted, amount.String())
		}
		spender := slices.ContainsFunc(r.Effects.Recipients, func(p review.Party) bool { return strings.EqualFold(p.ID, "0x"+stranger) })
		if !strings.HasPrefix(r.Title, c.title) || !slices.Equal(counted, c.counted) || !spender || len(r.Findings) > 0 {
			t.Errorf("%s counts %v for %v:\n%s", name, counted, r.Effects.Recipients, r.Text())
		}
	}
}
