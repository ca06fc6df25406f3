package qr

import (
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/makiuchi-d/gozxing/qrcode/decoder"
)

func TestCharacterSets(t *testing.T) {
	for _, text := range []string{
		`{"city":"Zürich"}`, `{"memo":"转账给张三"}`, "ﾀﾞﾌﾞﾙ", "\ufeff{}", "Ã©", "a\x00\r\n", "\ufffd", "×÷£ 12345678901234 🙂",
		"\x80\xff{}", // in no character set, so left for the caller to refuse
	} {
		wantText(t, "exact", Gray(mustEncode(t, text, 0).Image(2)), text)
	}
	wantText(t, "Latin-1", Gray(mustEncode(t, "caf\xe9 cr\xe8me", 0).Image(2)), "café crème")
	wantText(t, "Shift JIS", Gray(mustEncode(t, "\x93\xfa\x96\x7b\x8c\xea", 0).Image(2)), "日本語")
}

func TestDeclaredCharacterSetIsObeyed(t *testing.T) {
	// ECI 9 (ISO 8859-7), then one byte.
	got, ok := parseText([]byte{0x70, 0x94, 0x01, 0xe1, 0x00}, decoder.VERSIONS[0], decoder.ErrorCorrectionLevel_L)
	if !ok || got != "α" {
		t.Errorf("got %q, %v", got, ok)
	}
}

// Version 1-L has the shortest check, and gozxing alone passes about one random
// block in 5,000.
func TestRandomBlocksAreRejected(t *testing.T) {
	rng, block := seeded(1), make([]byte, 26)
	for range 40_000 {
		for i := range block {
			block[i] = byte(rng.Uint32())
		}
		if correct(block, 19) {
			t.Fatalf("%x passed", block)
		}
	}
}

func FuzzDecode(f *testing.F) {
	const text = "UR:BYTES/FUZZ"
	var modules []bool
	code := mustEncode(f, text, 7)
	side := code.Modules() - 2*quietZone
	for _, row := range code.dark[quietZone:][:side] {
		modules = append(modules, row[quietZone:][:side]...)
	}
	f.Add([]byte{})
	f.Add([]byte{8, 0, 8, 1, 20, 20})
	f.Fuzz(func(t *testing.T, flips []byte) {
		dark := slices.Clone(modules)
		for p := flips; len(p) >= 2; p = p[2:] {
			i := int(p[0])%side*side + int(p[1])%side
			dark[i] = !dark[i]
		}
		if got, ok := decode(dark, side); ok && got != text || !ok && len(flips) <= 6 {
			t.Errorf("got %q, %v", got, ok)
		}
	})
}

func FuzzParseText(f *testing.F) {
	f.Add([]byte{0x70, 0x94, 0x01, 0xe1, 0x00})
	f.Add([]byte{0x40, 0x2c, 0x3b, 0xc0})
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, ok := parseText(data, decoder.VERSIONS[0], decoder.ErrorCorrectionLevel_L); ok == (text == "") {
			t.Errorf("got %q, %v", text, ok)
		}
	})
}

func FuzzRoundTrip(f *testing.F) {
	f.Add(`{"to":"Zürich","amount":"1000000000000"}`)
	f.Fuzz(func(t *testing.T, text string) {
		if text == "" || len(text) > 300 || !utf8.ValidString(text) {
			t.Skip("only UTF-8 comes back exactly")
		}
		wantText(t, "round trip", Gray(mustEncode(t, text, 0).Image(1+len(text)%3)), text)
	})
}
