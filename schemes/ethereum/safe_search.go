package ethereum

import (
	"math/big"
	"slices"

	"github.com/ethereum/go-ethereum/common"
)

// One stray byte spoils a decoding, but a contract still reads the call. So data that is not believed
// is read here as loosely as a contract would, for the sole purpose of refusing a delegatecall in it.

const wordSize = common.HashLength

func (c chain) searchUndecoded(field string, data []byte, depth int) {
	if !execTransaction.selects(data) {
		return
	}
	if depth >= maxNesting {
		c.refuseNesting(field)
		return
	}
	arguments := data[4:]
	target, inner := common.BytesToAddress(looseWord(arguments, 0)), looseBytes(arguments, 2)
	switch operation := looseWord(arguments, 3*wordSize)[wordSize-1]; {
	case operation == 0:
		c.searchUndecoded(field, inner, depth+1)
	case slices.Contains(batchers, target):
		c.searchBatch(field, inner, depth+1)
	default:
		c.refuseDelegatecall(field, target)
	}
}

func (c chain) searchBatch(field string, data []byte, depth int) {
	if !multiSend.selects(data) {
		return
	}
	calls, _ := unpackCalls(looseBytes(data[4:], 0))
	for _, packed := range calls {
		if packed.operation != 0 {
			c.refuseDelegatecall(field, packed.to)
			return
		}
		c.searchUndecoded(field, packed.data, depth+1)
	}
}

// looseWord reads zeros past the end of the data, as the EVM does.
func looseWord(data []byte, offset int) []byte {
	word := make([]byte, wordSize)
	copy(word, data[min(offset, len(data)):])
	return word
}

// looseBytes returns as much as there is of the argument of type bytes at a position.
func looseBytes(arguments []byte, position int) []byte {
	offset, _ := clamp(looseWord(arguments, position*wordSize), len(arguments))
	rest := arguments[min(offset+wordSize, len(arguments)):]
	length, _ := clamp(looseWord(arguments, offset), len(rest))
	return rest[:length]
}

// clamp reads a big-endian number, and cuts it down to most.
func clamp(word []byte, most int) (n int, whole bool) {
	if value := new(big.Int).SetBytes(word); value.Cmp(big.NewInt(int64(most))) <= 0 {
		return int(value.Int64()), true
	}
	return most, false
}
