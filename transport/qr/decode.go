package qr

import (
	"strings"
	"unicode/utf8"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/common/reedsolomon"
	"github.com/makiuchi-d/gozxing/qrcode/decoder"
	"golang.org/x/text/encoding"
)

// decode turns a square of modules into text, as it stands or mirrored. Most
// squares that it is given are wrong, so it does not say why one fails.
func decode(dark []bool, side int) (string, bool) {
	defer survive()
	if text, ok := decodeOriented(dark, side, 1, side); ok {
		return text, true
	}
	return decodeOriented(dark, side, side, 1)
}

// survive, when deferred, turns a panic in gozxing into zero results. gozxing
// picks tables and character sets by values from the picture.
func survive() { _ = recover() }

// decodeOriented follows gozxing's Decoder step by step, to be stricter about
// error correction and character sets.
func decodeOriented(dark []bool, side, stepX, stepY int) (string, bool) {
	matrix, err := gozxing.NewSquareBitMatrix(side)
	if err != nil {
		return "", false
	}
	for y := range side {
		for x := range side {
			if dark[x*stepX+y*stepY] {
				matrix.Set(x, y)
			}
		}
	}
	parser, err := decoder.NewBitMatrixParser(matrix)
	if err != nil {
		return "", false
	}
	format, err := parser.ReadFormatInformation()
	if err != nil {
		return "", false
	}
	version, err := parser.ReadVersion()
	if err != nil || version == nil {
		return "", false
	}
	codewords, err := parser.ReadCodewords()
	if err != nil {
		return "", false
	}
	level := format.GetErrorCorrectionLevel()
	blocks, err := decoder.DataBlock_GetDataBlocks(codewords, version, level)
	if err != nil {
		return "", false
	}
	var data []byte
	for _, block := range blocks {
		if !correct(block.GetCodewords(), block.GetNumDataCodewords()) {
			return "", false
		}
		data = append(data, block.GetCodewords()[:block.GetNumDataCodewords()]...)
	}
	return parseText(data, version, level)
}

// correct mends a Reed-Solomon block in place. A Reader makes many attempts at
// one picture, so a wrong block must be very unlikely to pass.
func correct(block []byte, dataSize int) bool {
	checkSize := len(block) - dataSize
	words := make([]int, len(block))
	for i, b := range block {
		words[i] = int(b)
	}
	rs := reedsolomon.NewReedSolomonDecoder(reedsolomon.GenericGF_QR_CODE_FIELD_256)
	mend := func() (changed int, ok bool) {
		if rs.Decode(words, checkSize) != nil {
			return 0, false
		}
		for i, word := range words {
			if block[i] != byte(word) {
				block[i] = byte(word)
				changed++
			}
		}
		return changed, true
	}
	changed, ok := mend()
	if !ok || changed == 0 {
		return ok
	}
	// ISO/IEC 18004 keeps some of the shortest checks for detection alone.
	if checkSize <= 10 && 2*changed > checkSize-2 {
		return false
	}
	// gozxing does not check that what it made is a codeword.
	changed, ok = mend()
	return ok && changed == 0
}

// parseText reads the segments in data. Bytes with no declared character set
// are kept exactly if they are UTF-8, since they may be signed. Otherwise the
// set is guessed, unless that would lose bytes.
func parseText(data []byte, version *decoder.Version, level decoder.ErrorCorrectionLevel) (string, bool) {
	defer survive()
	asIs := map[gozxing.DecodeHintType]interface{}{gozxing.DecodeHintType_CHARACTER_SET: encoding.Nop} // the type that gozxing asks for
	exact, err := decoder.DecodedBitStreamParser_Decode(data, version, level, asIs)
	// A picture of a mask pattern unmasks to zeros, which are a valid empty code.
	if err != nil || exact.GetText() == "" {
		return "", false
	}
	if !utf8.ValidString(exact.GetText()) {
		guessed, err := decoder.DecodedBitStreamParser_Decode(data, version, level, nil)
		if err == nil && !strings.ContainsRune(guessed.GetText(), utf8.RuneError) {
			return guessed.GetText(), true
		}
	}
	return exact.GetText(), true
}
