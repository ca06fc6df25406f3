package stark

import (
	"math/big"
	"testing"

	"github.com/consensys/gnark-crypto/ecc/stark-curve/fp"
	pedersenhash "github.com/consensys/gnark-crypto/ecc/stark-curve/pedersen-hash"

	"github.com/airsign/airsign/keys/internal/memo"
	"github.com/airsign/airsign/keys/internal/vectors"
)

func gnarkPedersen(a, b [32]byte) [32]byte {
	hash := pedersenhash.Pedersen(new(fp.Element).SetBytes(a[:]), new(fp.Element).SetBytes(b[:]))
	return hash.Bytes()
}

func TestPedersenPublishedVectors(t *testing.T) {
	var file struct {
		Tests map[string]struct {
			A    string `json:"input_1"`
			B    string `json:"input_2"`
			Hash string `json:"output"`
		} `json:"hash_test"`
	}
	vectors.Published(t, "starkware-signatures.json", &file)
	if len(file.Tests) == 0 {
		t.Fatal("no vectors")
	}
	for name, c := range file.Tests {
		if got := Pedersen(vectors.Hex(c.A), vectors.Hex(c.B)); got != vectors.Hex(c.Hash) {
			t.Errorf("%s: got %x", name, got)
		}
	}
}

func TestPedersenMatchesGnark(t *testing.T) {
	for range memo.BreakEven {
		Pedersen([32]byte{}, [32]byte{})
	}
	inputs := append(vectors.Edges(bigP), vectors.Random(2, 200, bigP)...)
	for i, n := range inputs {
		a := vectors.Word(n)
		for _, b := range [][32]byte{{}, a, vectors.Word(inputs[len(inputs)-1-i])} {
			want := gnarkPedersen(a, b)
			if newPedersenBases().hash(a, b) != want {
				t.Errorf("H(%x, %x) is wrong without tables", a, b)
			}
			if Pedersen(a, b) != want || PedersenIDs(a, b) != want || PedersenIDs(a, b) != want {
				t.Errorf("H(%x, %x) is wrong with tables", a, b)
			}
		}
	}
}

func TestPedersenDoesNotWrapALargeInput(t *testing.T) {
	largest := vectors.Hex("0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff")
	for _, a := range [][32]byte{vectors.Word(bigP), largest} {
		for range memo.BreakEven {
			if got := Pedersen(a, a); got == gnarkPedersen(a, a) || got != newPedersenBases().hash(a, a) {
				t.Fatalf("H(%x, itself) = %x", a, got)
			}
		}
	}
}

func TestReduce(t *testing.T) {
	wordLimit := new(big.Int).Lsh(big.NewInt(1), 256)
	for _, n := range append(vectors.Edges(wordLimit), bigN, bigP) {
		if got := Reduce(vectors.Word(n)); got != vectors.Word(new(big.Int).Mod(n, bigN)) {
			t.Errorf("%#x: got %x", n, got)
		}
	}
}

// Chaining keeps the inputs fresh, so that the tables' cache misses count.
func benchmarkHash(b *testing.B, hash func(a, b [32]byte) [32]byte) {
	x, y := [32]byte{1}, [32]byte{2}
	for range memo.BreakEven {
		x, y = y, hash(x, y)
	}
	for b.Loop() {
		x, y = y, hash(x, y)
	}
}

func BenchmarkPedersen(b *testing.B)      { benchmarkHash(b, Pedersen) }
func BenchmarkPedersenGnark(b *testing.B) { benchmarkHash(b, gnarkPedersen) }

func BenchmarkPedersenWithoutTables(b *testing.B) {
	benchmarkHash(b, func(x, y [32]byte) [32]byte { return newPedersenBases().hash(x, y) })
}

func BenchmarkPedersenTable(b *testing.B) {
	g := generator()
	for b.Loop() {
		multiples(&g, lowLayout.size, lowLayout.width)
	}
}

func BenchmarkSecretTable(b *testing.B) {
	g := generator()
	for b.Loop() {
		multiples(&g, scalarBits, secretWidth)
	}
}
