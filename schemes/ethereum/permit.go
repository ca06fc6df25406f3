package ethereum

import (
	"fmt"
	"math/big"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/common/math"

	"github.com/airsign/airsign/review"
	"github.com/airsign/airsign/schemes/internal/eip712"
)

const (
	permitType    = "Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)"
	daiPermitType = "Permit(address holder,address spender,uint256 nonce,uint256 expiry,bool allowed)"

	permitDetailsType  = "PermitDetails(address token,uint160 amount,uint48 expiration,uint48 nonce)"
	permitSingleType   = "PermitSingle(PermitDetails details,address spender,uint256 sigDeadline)" + permitDetailsType
	permitBatchType    = "PermitBatch(PermitDetails[] details,address spender,uint256 sigDeadline)" + permitDetailsType
	permitTransferType = "PermitTransferFrom(TokenPermissions permitted,address spender,uint256 nonce,uint256 deadline)" +
		"TokenPermissions(address token,uint256 amount)"
)

var permit2 = common.HexToAddress("0x000000000022D473030F116dDEE9F6B43aC78BA3")

func isPermit2(domain eip712.Value) bool { return domain.Get("verifyingContract").Address == permit2 }

// permit explains ERC-2612, whose token is the domain's contract.
func permit(c chain, d *eip712.Data, _ eip712.Hashes) string {
	m := d.Message
	sentence := c.tokenPermit(d, m.Get("value"), m.Get("owner"))
	c.deadline("Usable until", m.Get("deadline"))
	return sentence
}

func daiPermit(c chain, d *eip712.Data, _ eip712.Hashes) string {
	amount := d.Message.Get("allowed")
	if amount.Number = new(big.Int); amount.Bool {
		amount.Number = math.MaxBig256
	}
	sentence := c.tokenPermit(d, amount, d.Message.Get("holder"))
	if expiry := d.Message.Get("expiry"); expiry.Number.Sign() == 0 {
		c.Show("Expires", "never")
	} else {
		c.deadline("Expires", expiry)
	}
	return sentence
}

func (c chain) tokenPermit(d *eip712.Data, amount, owner eip712.Value) string {
	token := d.Domain.Get("verifyingContract")
	sentence := c.approveToken(token, amount, d.Message.Get("spender"))
	c.ShowAddress("Owner", owner.Address)
	if signer := c.Signer.Address; signer != "" && signer != owner.Address.Hex() {
		c.Warn(review.Mismatch, owner.Path, fmt.Sprintf("the permit spends the funds of %s, which is not the signer %s", owner.Address.Hex(), signer))
	}
	c.permitNonce(d.Message.Get("nonce"), fmt.Sprintf("%x", token.Address))
	return sentence
}

func permit2Allowance(c chain, d *eip712.Data, _ eip712.Hashes) (sentence string) {
	details, spender := d.Message.Get("details"), d.Message.Get("spender")
	one := func(details eip712.Value) string {
		token := details.Get("token")
		sentence := c.approveToken(token, details.Get("amount"), spender)
		if until := details.Get("expiration"); until.Number.Sign() == 0 {
			c.Show("Expires", "in the block in which it is used")
		} else {
			c.deadline("Expires", until)
		}
		c.permitNonce(details.Get("nonce"), fmt.Sprintf("%x/%x", token.Address, spender.Address))
		return sentence
	}
	if details.Kind == eip712.KindStruct {
		sentence = one(details)
	} else {
		for i, item := range details.Items {
			c.Section(fmt.Sprintf("Token %d of %d", i+1, len(details.Items)), func() string { return one(item) })
		}
		c.Heading("Permit", "For all of these")
		c.ShowAddress("Spender", spender.Address)
		sentence = fmt.Sprintf("Approve %d tokens for %s", len(details.Items), spender.Address.Hex())
	}
	c.deadline("Usable until", d.Message.Get("sigDeadline"))
	c.Show("Through", "Permit2")
	return sentence
}

func permit2Transfer(c chain, d *eip712.Data, _ eip712.Hashes) string {
	m := d.Message
	sentence := c.approveToken(m.Get("permitted").Get("token"), m.Get("permitted").Get("amount"), m.Get("spender"))
	c.deadline("Usable until", m.Get("deadline"))
	c.permitNonce(m.Get("nonce"), "permit2")
	c.Show("Through", "Permit2, for one transfer")
	return sentence
}

func (c chain) approveToken(token, amount, spender eip712.Value) string {
	sentence := c.approve(amount.Path, spender.Path, c.token(token.Path, token.Address).Of(amount.Number), spender.Address)
	c.ShowAddress("Token", token.Address)
	return sentence
}

func (c chain) deadline(label string, v eip712.Value) { c.Expires(label, v.Path, v.Number) }

func (c chain) permitNonce(v eip712.Value, series string) {
	c.Nonce("Nonce", review.Nonce{Scope: "permit/" + c.id + "/" + series, PerKey: true, Value: v.Number, Field: v.Path})
}
