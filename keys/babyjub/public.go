package babyjub

import (
	"math/big"

	"github.com/airsign/airsign/keys/internal/ct"
	"github.com/airsign/airsign/keys/internal/memo"
)

// A table of this width takes 384 KiB. Wider ones cost more to build than a
// batch of a thousand saves.
const (
	publicWidth   = 8
	publicColumns = 1 << (publicWidth - 1)
)

// A base is a point that is multiplied by public scalars, in variable time.
type base struct {
	point affine
	table memo.Table[term]
}

// addMultiple adds k·b to sum, for k of at most scalarBits bits.
func (b *base) addMultiple(sum *extended, k *[32]byte) {
	table := b.table.Get(func() []term { return multiples(&b.point, scalarBits, publicWidth) })
	if table == nil {
		var product extended
		product.FromAffine(&b.point).ScalarMultiplication(&product, new(big.Int).SetBytes(k[:]))
		sum.Add(sum, &product)
		return
	}
	scalar := ct.Load(k)
	for row := range len(table) / publicColumns {
		if magnitude, negative := scalar.Digit(row, publicWidth); magnitude != 0 {
			chosen := table[row*publicColumns+int(magnitude)-1]
			chosen.negateIf(negative)
			chosen.addTo(sum)
		}
	}
}
