// Package vectors reads known answers, and makes seeded inputs, for the tests
// of the keys packages.
package vectors

import (
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Conformance decodes one of the repository's own files of known answers.
func Conformance[T comparable](t testing.TB, name string, into T) {
	t.Helper()
	_, source, _, _ := runtime.Caller(0)
	read(t, filepath.Join(filepath.Dir(source), "../../../testdata/conformance/primitives", name), into)
}

// Published decodes a file of vectors that others published. Those are not in
// the repository, so it skips the test unless AIRSIGN_SHARED says where they are.
func Published[T comparable](t testing.TB, name string, into T) {
	t.Helper()
	dir := os.Getenv("AIRSIGN_SHARED")
	if dir == "" {
		t.Skipf("AIRSIGN_SHARED is unset, so the published vectors in %s cannot be read", name)
	}
	read(t, filepath.Join(dir, "vectors", name), into)
}

func read[T comparable](t testing.TB, path string, into T) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, into); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
}

// Int reads a constant in decimal or 0x hex, and panics if it is neither.
func Int(text string) *big.Int {
	n, ok := new(big.Int).SetString(text, 0)
	if !ok {
		panic("not a number: " + text)
	}
	return n
}

// Word returns n as 32 big-endian bytes.
func Word(n *big.Int) (w [32]byte) {
	n.FillBytes(w[:])
	return w
}

// Hex is Word of Int.
func Hex(text string) [32]byte { return Word(Int(text)) }

// Random returns count numbers below limit, the same ones for the same seed.
func Random(seed byte, count int, limit *big.Int) []*big.Int {
	source := rand.NewChaCha8([32]byte{seed})
	numbers := make([]*big.Int, count)
	for i := range numbers {
		var wide [80]byte
		_, _ = source.Read(wide[:]) // never fails
		numbers[i] = new(big.Int).SetBytes(wide[:])
		numbers[i].Mod(numbers[i], limit)
	}
	return numbers
}

// Edges returns numbers below limit at which windows, limbs and carries go
// wrong: both ends of the range, powers of two with their neighbours, and each
// window filled with the digits at which a signed recoding turns.
func Edges(limit *big.Int) []*big.Int {
	var numbers []*big.Int
	add := func(n *big.Int, offsets ...int64) {
		for _, offset := range offsets {
			near := new(big.Int).Add(n, big.NewInt(offset))
			numbers = append(numbers, near.Mod(near, limit))
		}
	}
	add(new(big.Int), -17, -16, -3, -2, -1, 0, 1, 2, 3)
	add(new(big.Int).Rsh(limit, 1), 0, 1)
	for _, bit := range []int{4, 5, 7, 8, 64, 128, 192, 247, 248, 250, limit.BitLen() - 1} {
		add(new(big.Int).Lsh(big.NewInt(1), uint(bit)), -1, 0, 1)
	}
	for _, width := range []int{4, 5, 8, 10} {
		halves := new(big.Int)
		for bit := width - 1; bit < limit.BitLen()-1; bit += width {
			halves.SetBit(halves, bit, 1)
		}
		add(halves, -1, 0, 1)
	}
	return numbers
}
