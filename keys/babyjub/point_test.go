package babyjub

import (
	"errors"
	"math/big"
	"testing"

	"github.com/airsign/airsign/keys/internal/ct"
	"github.com/airsign/airsign/keys/internal/memo"
	"github.com/airsign/airsign/keys/internal/vectors"
)

func TestModuli(t *testing.T) {
	if prime.Bytes() != vectors.Word(bigP) || subgroupOrder.Bytes() != vectors.Word(bigL) ||
		curveOrder.Bytes() != vectors.Word(big8L) || bigL.BitLen() != secretBits || big8L.BitLen() != scalarBits {
		t.Error("a constant is wrong")
	}
}

func TestSecretMultiplierMatchesTheReference(t *testing.T) {
	for _, k := range append(vectors.Edges(bigL), vectors.Random(1, 20, bigL)...) {
		word := vectors.Word(k)
		if scalar := ct.Load(&word); secretMultiple(&scalar) != plainB.times(k).bytes() {
			t.Errorf("multiple %#x is wrong", k)
		}
	}
}

// The point is outside the subgroup, where a scalar reduced modulo L would show.
func TestPublicMultiplierMatchesTheReference(t *testing.T) {
	plain := plainB.plus(plainTorsion())
	point, err := decode(plain.bytes())
	if err != nil {
		t.Fatal(err)
	}
	multiple := func(b *base, k [32]byte) [64]byte {
		sum := b.multiple(&k)
		p := sum.affine()
		return encode(&p)
	}
	warm := &base{point: point}
	for range memo.BreakEven {
		multiple(warm, [32]byte{})
	}
	if warm.table.Get(nil) == nil {
		t.Fatal("the table was not built")
	}
	for _, k := range append(vectors.Edges(big8L), vectors.Random(2, 20, big8L)...) {
		want := plain.times(k).bytes()
		if multiple(warm, vectors.Word(k)) != want || multiple(&base{point: point}, vectors.Word(k)) != want {
			t.Errorf("multiple %#x is wrong", k)
		}
	}
}

func TestCompress(t *testing.T) {
	for _, k := range vectors.Random(3, 4, bigL) {
		p := plainB.times(k)
		for _, x := range []*big.Int{p.x, difference(bigP, p.x)} {
			want := new(big.Int).Set(p.y)
			if x.Cmp(new(big.Int).Rsh(bigP, 1)) > 0 {
				want.SetBit(want, 255, 1)
			}
			if got, err := Compress(x, p.y); err != nil || got.Cmp(want) != 0 {
				t.Errorf("got %x, %v; want %x", got, err, want)
			}
		}
	}
}

func TestCompressRefuses(t *testing.T) {
	x, y := plainB.x, plainB.y
	cases := map[plainPoint]error{
		{nil, y}:                       errRange,
		{new(big.Int).Neg(x), y}:       errRange,
		{new(big.Int).Add(x, bigP), y}: errRange,
		{x, bigP}:                      errRange,
		{x, new(big.Int).Lsh(y, 300)}:  errRange,
		{y, x}:                         errOffCurve,
		{new(big.Int), new(big.Int)}:   errOffCurve,
	}
	torsion := plainTorsion()
	for k := range int64(8) {
		cases[torsion.times(big.NewInt(k))] = errSmallOrder
	}
	for p, want := range cases {
		if _, err := Compress(p.x, p.y); !errors.Is(err, want) {
			t.Errorf("(%v, %v): got %v, want %v", p.x, p.y, err, want)
		}
	}
}

func FuzzCompress(f *testing.F) {
	f.Add(plainB.x.Bytes(), plainB.y.Bytes())
	f.Add([]byte{}, []byte{1})
	f.Fuzz(func(t *testing.T, xBytes, yBytes []byte) {
		x, y := new(big.Int).SetBytes(xBytes), new(big.Int).SetBytes(yBytes)
		if _, err := Compress(x, y); err != nil {
			return
		}
		xx, yy := product(x, x), product(y, y)
		left := sumOf(product(big.NewInt(168700), xx), yy)
		right := sumOf(big.NewInt(1), product(big.NewInt(168696), product(xx, yy)))
		if x.Cmp(bigP) >= 0 || y.Cmp(bigP) >= 0 || left.Cmp(right) != 0 {
			t.Errorf("took (%v, %v)", x, y)
		}
	})
}

func BenchmarkPublicTable(b *testing.B) {
	for b.Loop() {
		multiples(&curve().base, scalarBits, publicWidth)
	}
}

func BenchmarkSecretTable(b *testing.B) {
	for b.Loop() {
		multiples(&curve().base, secretBits, secretWidth)
	}
}
