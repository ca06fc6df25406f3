package ethereum

import (
	"fmt"

	"github.com/ethereum/go-ethereum/common"

	"github.com/airsign/airsign/review"
)

// The parts that an argument of a Safe's own function can play.
const (
	threshold = "Threshold"
	previous  = "Listed after" // a Safe keeps linked lists, so removing an item names the one before it
)

// adminCalls change who controls a Safe. Arguments are named by their labels, and the one at
// subject goes in the sentence. If it gains power, the policy treats it as a recipient.
var adminCalls = []struct {
	function function
	sentence string
	labels   []string
	subject  int
	gains    bool
}{
	{"addOwnerWithThreshold(address,uint256)", "Add %s as an owner of the Safe", []string{"New owner", threshold}, 0, true},
	{"removeOwner(address,address,uint256)", "Remove the owner %s from the Safe", []string{previous, "Old owner", threshold}, 1, false},
	{"swapOwner(address,address,address)", "Replace an owner of the Safe with %s", []string{previous, "Old owner", "New owner"}, 2, true},
	{"changeThreshold(uint256)", "Change the signatures that the Safe needs to %s", []string{threshold}, 0, false},
	{"enableModule(address)", "Let the module %s act for the Safe without signatures", []string{"Module"}, 0, true},
	{"disableModule(address,address)", "Disable the Safe's module %s", []string{previous, "Module"}, 1, false},
	{"setGuard(address)", "Set the Safe's guard to %s", []string{"Guard"}, 0, true},
	{"setModuleGuard(address)", "Set the Safe's module guard to %s", []string{"Guard"}, 0, true},
	{"setFallbackHandler(address)", "Set the Safe's fallback handler to %s", []string{"Handler"}, 0, true},
	{"changeMasterCopy(address)", "Replace the Safe's code with that of %s", []string{"New code"}, 0, true},
}

// explainOwnCall explains a call that a Safe makes to itself.
func (c chain) explainOwnCall(k call) (sentence string, ok bool) {
	if len(k.data) == 0 && k.value.Sign() == 0 {
		c.Show("Effect", "none; it only uses up the Safe's nonce")
		return "Cancel any other transaction with this nonce of the Safe", true
	}
	for _, admin := range adminCalls {
		if !admin.function.selects(k.data) {
			continue
		}
		c.Warn(review.KeyChange, k.field, admin.function.name()+" changes who controls the Safe and everything in it")
		a, ok := admin.function.decode(k.data)
		if !ok {
			break
		}
		var words []string
		for i, label := range admin.labels {
			switch {
			case label == threshold:
				c.Show(label, a.number(i).String())
			case i == admin.subject && admin.gains && a.address(i) != common.Address{}:
				c.payee(label, k.field, a.address(i))
			default:
				c.ShowAddress(label, a.address(i))
			}
			words = append(words, c.Review.Fields[len(c.Review.Fields)-1].Value)
		}
		return fmt.Sprintf(admin.sentence, words[admin.subject]) + c.strayValue(k), true
	}
	return "", false
}
