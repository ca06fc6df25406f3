package ur

import (
	"crypto/subtle"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
)

// An Encoder writes the frames of one message. It never changes, so it is safe
// for concurrent use.
type Encoder struct {
	message   Message
	checksum  uint32
	fragments [][]byte // the last may be short, which pads it with zeros
}

// NewEncoder cuts m into the fewest equal fragments of at most maxFragment bytes.
func NewEncoder(m Message, maxFragment int) (*Encoder, error) {
	if err := checkType(m.Type); err != nil {
		return nil, fmt.Errorf("the message cannot be sent: %w", err)
	}
	if len(m.CBOR) == 0 {
		return nil, errors.New("the message cannot be sent: it is empty")
	}
	if maxFragment < 1 {
		return nil, fmt.Errorf("a fragment cannot hold %d bytes; choose 1 or more", maxFragment)
	}
	length := len(m.CBOR)
	count := ceilDiv(length, min(maxFragment, length))
	if err := checkLimits(uint64(length), uint64(count)); err != nil {
		return nil, err
	}
	m.CBOR = slices.Clone(m.CBOR)
	return &Encoder{
		message:   m,
		checksum:  crc32.ChecksumIEEE(m.CBOR),
		fragments: slices.Collect(slices.Chunk(m.CBOR, ceilDiv(length, count))),
	}, nil
}

// Count is the number of fragments, and so the fewest frames that will do.
func (e *Encoder) Count() int { return len(e.fragments) }

// Frame returns frame i of the endless series, counting from 0. A message of
// one fragment has the same frame throughout.
func (e *Encoder) Frame(i int) string {
	return e.frame(uint32(uint64(i)%math.MaxUint32) + 1)
}

// Longest returns a frame that no other exceeds in length. Frames grow with
// their number.
func (e *Encoder) Longest() string { return e.frame(math.MaxUint32) }

func (e *Encoder) frame(seq uint32) string {
	if e.Count() == 1 {
		return e.message.String()
	}
	data := make([]byte, len(e.fragments[0]))
	for _, i := range mixOf(seq, e.Count(), e.checksum) {
		subtle.XORBytes(data, data, e.fragments[i])
	}
	return frame{e.message.Type, part{
		Seq:      seq,
		Count:    uint64(e.Count()),
		Length:   uint64(len(e.message.CBOR)),
		Checksum: e.checksum,
		Data:     data,
	}}.String()
}
