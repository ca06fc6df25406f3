package ethereum

import (
	"bytes"
	"math/big"
	"strings"

	"github.com/ethereum/go-ethereum/accounts/abi"
	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/crypto"
)

// A function is a contract function's signature, such as transfer(address,uint256).
type function string

func (f function) name() string { return string(f[:strings.IndexByte(string(f), '(')]) }

func (f function) selects(data []byte) bool {
	return len(data) >= 4 && bytes.Equal(data[:4], crypto.Keccak256([]byte(f))[:4])
}

// arguments hides go-ethereum's untyped values. The function's signature guarantees their types.
type arguments []any

func (a arguments) address(i int) common.Address { return a[i].(common.Address) }
func (a arguments) number(i int) *big.Int        { return a[i].(*big.Int) }
func (a arguments) small(i int) uint8            { return a[i].(uint8) }
func (a arguments) flag(i int) bool              { return a[i].(bool) }
func (a arguments) data(i int) []byte            { return a[i].([]byte) }

// decode believes a decoding only if it encodes to the same bytes. Contracts ignore stray bits and
// trailing data, or give them a meaning of their own.
func (f function) decode(data []byte) (arguments, bool) {
	if !f.selects(data) {
		return nil, false
	}
	var inputs abi.Arguments
	for _, name := range strings.FieldsFunc(string(f[len(f.name()):]), func(r rune) bool { return strings.ContainsRune("(,)", r) }) {
		t, err := abi.NewType(name, "", nil)
		if err != nil {
			return nil, false
		}
		inputs = append(inputs, abi.Argument{Type: t})
	}
	values, err := inputs.UnpackValues(data[4:])
	if err != nil {
		return nil, false
	}
	again, err := inputs.Pack(values...)
	return values, err == nil && bytes.Equal(again, data[4:])
}
