package ct

import (
	"math/big"
	"slices"
	"testing"

	"github.com/airsign/airsign/keys/internal/vectors"
)

func limbsOf(n *big.Int) *Limbs {
	word := vectors.Word(n)
	x := Load(&word)
	return &x
}

func TestArithmeticMatchesBigInt(t *testing.T) {
	top := new(big.Int).Lsh(big.NewInt(1), 255)
	for _, m := range append(vectors.Random(1, 2, top), big.NewInt(2), new(big.Int).Sub(top, big.NewInt(1))) {
		numbers := append(vectors.Edges(m), vectors.Random(2, 10, m)...)
		for _, x := range numbers {
			if limbsOf(x).InRange(limbsOf(m)) != (x.Sign() > 0) || limbsOf(new(big.Int).Add(x, m)).InRange(limbsOf(m)) {
				t.Errorf("the range of %#x under %#x is wrong", x, m)
			}
			for _, y := range numbers {
				var z Limbs
				check := func(operation string, want *big.Int) {
					if z != *limbsOf(want.Mod(want, m)) {
						t.Fatalf("%#x %s %#x mod %#x: got %x", x, operation, y, m, z.Bytes())
					}
				}
				AddMod(&z, limbsOf(x), limbsOf(y), limbsOf(m))
				check("+", new(big.Int).Add(x, y))
				SubMod(&z, limbsOf(x), limbsOf(y), limbsOf(m))
				check("−", new(big.Int).Sub(x, y))

				wide := new(big.Int).Mul(y, y)
				little := wide.Bytes()
				slices.Reverse(little)
				MulMod(&z, limbsOf(x), little, limbsOf(m))
				check("times the square of", wide.Mul(wide, x))
			}
		}
	}
}

func TestDigitsSumToTheNumber(t *testing.T) {
	for _, size := range []int{8, 248, 251, 252, 254, 256} {
		limit := new(big.Int).Lsh(big.NewInt(1), uint(size))
		for _, n := range append(vectors.Edges(limit), vectors.Random(3, 20, limit)...) {
			for _, width := range []int{4, 5, 8, 10} {
				sum := new(big.Int)
				for i := Digits(size, width) - 1; i >= 0; i-- {
					magnitude, negative := limbsOf(n).Digit(i, width)
					if magnitude > 1<<(width-1) || negative > 1 {
						t.Fatalf("%#x, width %d: digit %d is %d with sign %d", n, width, i, magnitude, negative)
					}
					sum.Lsh(sum, uint(width)).Add(sum, big.NewInt(int64(magnitude)*(1-2*int64(negative))))
				}
				if sum.Cmp(n) != 0 {
					t.Errorf("%#x, width %d: the digits make %#x", n, width, sum)
				}
			}
		}
	}
}
