package appliance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/airsign/airsign/internal/journal"
	"github.com/airsign/airsign/keys/vault"
	"github.com/airsign/airsign/transport"
)

// History is the journal, with every seal checked.
type History struct {
	Entries []journal.Entry // those that can be read, oldest first
	Damage  error           // nil if the journal is whole, or its damage has been accepted
	Sealed  uint64          // the last entry that a quorum vouches for
}

// History reads the whole journal.
func (s *Session) History() (History, error) {
	var history History
	err := s.read(func(st *state) error {
		record, err := s.store.readJournal(st.vault, st.anchor, journal.Whole)
		if err != nil {
			return err
		}
		if history = (History{Entries: record.Entries, Sealed: st.anchor.Seq}); record.Damage != nil {
			history.Damage = journalError(record.Damage)
		}
		return nil
	})
	return history, err
}

// Response returns the response that an entry was part of, for a whole batch if it was in one.
func (h History) Response(seq uint64) (transport.Payload, error) {
	i := slices.IndexFunc(h.Entries, func(e journal.Entry) bool { return e.Seq == seq })
	if i < 0 || h.Entries[i].Decision != journal.Signed {
		return transport.Payload{}, fmt.Errorf("entry %d is not a signing, so it has no response", seq)
	}
	entries := h.Entries[i : i+1]
	if batch := h.Entries[i].Batch; batch != 0 {
		entries = slices.DeleteFunc(slices.Clone(h.Entries), func(e journal.Entry) bool { return e.Batch != batch })
	}
	return answer(entries)
}

// ErrNothingToAccept is the answer when the journal is whole and the clock is not behind it.
var ErrNothingToAccept = errors.New("the journal is whole; there is nothing to accept")

// AcceptJournal records that the quorum knows of the journal's damage, or of its being ahead of the
// clock, and lets signing go on. Entries that can still be read go on counting toward the limits. It
// returns what was accepted.
func (s *Session) AcceptJournal() (accepted string, err error) {
	err = s.withQuorum(func(st *state, open *vault.Open) error {
		record, err := s.store.readJournal(st.vault, st.anchor, journal.Whole)
		switch {
		case err != nil:
			return err
		case record.Damage != nil:
			accepted = record.Damage.Error()
		case recall(record).latest.After(s.now()):
			accepted = "it holds times that are later than this computer's clock"
		default:
			return ErrNothingToAccept
		}
		entry := s.entry(journal.Changed, "Accept the journal as it stands", accepted)
		entry.Accepts = true
		after, offset, first := record.Accept()
		return st.commit(open, position{after, offset, first}, entry)
	})
	return accepted, err
}
