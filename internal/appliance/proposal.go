package appliance

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"time"

	"github.com/airsign/airsign/internal/journal"
	"github.com/airsign/airsign/internal/textfile"
	"github.com/airsign/airsign/keys"
	"github.com/airsign/airsign/review"
	"github.com/airsign/airsign/schemes"
	"github.com/airsign/airsign/schemes/assets"
	"github.com/airsign/airsign/transport"
)

// A Proposal is a request or a batch, with what the operators are to be shown.
type Proposal struct {
	Summary *review.Review // nil unless there are several requests
	Reviews []*review.Review
	Choices []Choice // keys still to be named; propose again with one of each

	requests []*schemes.Request
	keyNames []string
	toSign   bool
	settings []byte // those under which it was read

	chosen [][]KeyRef
	facts  []journal.Facts
}

// A Refusal is the error for a request or a response that breaks a rule.
type Refusal struct{ Reasons []string }

func (r Refusal) Error() string {
	const most = 20
	if len(r.Reasons) > most {
		return fmt.Sprintf("%s\nand %s more", strings.Join(r.Reasons[:most], "\n"), review.Count(len(r.Reasons)-most))
	}
	return strings.Join(r.Reasons, "\n")
}

// Refuse returns a Refusal of something malformed.
func Refuse(cause error) error {
	return Refusal{[]string{review.Finding{Level: review.Refusal, Code: review.Invalid, Message: cause.Error()}.String()}}
}

// Inspect reviews a payload without a vault. It fails only for what is no request at all.
func Inspect(payload transport.Payload, imported []assets.Entry) (*Proposal, error) {
	p := &Proposal{}
	if err := p.parse(payload, nil, imported, time.Now()); err != nil {
		return nil, err
	}
	for _, request := range p.requests {
		p.Reviews = append(p.Reviews, request.Review)
	}
	p.summarise()
	return p, nil
}

// Review is Inspect with the vault's contacts, assets, policy and journal, and perhaps one more asset
// file. It records nothing, and the result cannot be signed.
func (s *Session) Review(payload transport.Payload, extra *assets.File) (*Proposal, error) {
	p := &Proposal{}
	return p, s.read(func(st *state) error {
		if extra != nil {
			merge, err := extra.Merge(st.Assets)
			if err != nil {
				return err
			}
			st.Assets = merge.Imported
		}
		return st.propose(p, payload)
	})
}

// Propose reviews a payload for signing, with the named keys or else with those that fit. If the
// proposal is refused, it records that.
func (s *Session) Propose(payload transport.Payload, keyNames []string) (*Proposal, error) {
	p := &Proposal{keyNames: keyNames, toSign: true}
	return p, s.read(func(st *state) error {
		if err := st.propose(p, payload); err != nil || p.Refusal() == nil {
			return err
		}
		return st.record(p, journal.Refused)
	})
}

func (st *state) propose(p *Proposal, payload transport.Payload) error {
	wallets := []keys.Wallet{}
	for _, key := range st.Keys {
		if key.Wallet != nil {
			wallets = append(wallets, *key.Wallet)
		}
	}
	if err := p.parse(payload, wallets, st.Assets, st.session.now()); err != nil {
		return err
	}
	p.settings = st.settings
	return st.assess(p)
}

func (p *Proposal) parse(payload transport.Payload, wallets []keys.Wallet, imported []assets.Entry, now time.Time) (err error) {
	table := assets.NewTable(imported)
	switch payload.Type {
	case schemes.WalletRequest:
		p.requests = []*schemes.Request{schemes.ParseWallet(payload.Data, wallets, table, now)}
		return nil
	case transport.Bytes:
		if p.requests, err = schemes.Parse(payload.Data, table, now); err == nil {
			return nil
		}
	default:
		return Refuse(otherType(payload.Type))
	}
	if other := otherText(payload.Data, err); other != nil {
		return Refuse(other)
	}
	r := schemes.Unreadable("", "", []review.Finding{{Code: review.Invalid, Message: err.Error()}})
	r.Request = fmt.Sprintf("%#x", sha256.Sum256(payload.Data))
	p.requests = []*schemes.Request{{Review: r}}
	return nil
}

func otherType(urType string) error {
	what := map[string]string{
		"crypto-psbt": ", a Bitcoin transaction (PSBT)", "psbt": ", a Bitcoin transaction (PSBT)",
		"sol-sign-request": ", a Solana request", schemes.WalletPairing: ", a pairing code", schemes.WalletResponse: ", a response",
	}[urType]
	return fmt.Errorf("this is ur:%s%s; airsign takes its own requests (ur:bytes) and those of Ethereum wallets (ur:%s)",
		review.Escape(urType), what, schemes.WalletRequest)
}

// otherText names text that does not even start as JSON, as most QR codes in the world do not.
func otherText(data []byte, cause error) error {
	text, err := textfile.Decode(data)
	text = strings.TrimSpace(text)
	first, _, _ := strings.Cut(strings.ToLower(text[:min(len(text), 64)]), " ")
	switch {
	case err != nil || text == "" || text[0] == '{' || text[0] == '[':
		return nil //nolint:nilerr // the caller has the parser's word for these
	case strings.Contains(first, "://") || strings.HasPrefix(first, "www."):
		return fmt.Errorf("this is a web address, not a request, and airsign never opens one: %s", review.Excerpt(text))
	}
	return fmt.Errorf("this is text, not a request (%w): %s", cause, review.Excerpt(text))
}

// assess makes the reviews from the requests and the state as it is now.
func (st *state) assess(p *Proposal) error {
	past, err := st.past()
	if err != nil {
		return err
	}
	ring, err := newKeyring(st.Settings, p.keyNames)
	if err != nil {
		return err
	}
	judge, err := newAssessor(st.Settings, past, st.session.now())
	if err != nil {
		return err
	}
	p.Reviews, p.Choices, p.chosen, p.facts = nil, nil, nil, nil
	for _, request := range p.requests {
		r := request.Review.Clone()
		chosen := judge.likeliest(r, ring.choose(request, r, p))
		p.Reviews, p.chosen, p.facts = append(p.Reviews, r), append(p.chosen, chosen), append(p.facts, judge.assess(r, chosen))
	}
	if err := ring.checkNamed(p.requests); err != nil {
		p.Reviews[0].Add(review.Refusal, review.WrongKey, "", err.Error())
	}
	p.summarise()
	judge.conclude(p.All()[0], p.Summary != nil)
	return nil
}

// keyTrouble is the weight of having no key that fits. It does not stand in the way of only looking.
func (p *Proposal) keyTrouble() review.Level {
	if p.toSign {
		return review.Refusal
	}
	return review.Note
}

func (p *Proposal) summarise() {
	if len(p.Reviews) > 1 {
		p.Summary = review.Summarise(p.Reviews)
	}
}

// All returns what there is to show, in order: a batch's summary, then each request.
func (p *Proposal) All() []*review.Review {
	if p.Summary == nil {
		return p.Reviews
	}
	return append([]*review.Review{p.Summary}, p.Reviews...)
}

// Findings returns each finding of a level in words. In a batch, they name their request.
func (p *Proposal) Findings(level review.Level) []string {
	var found []string
	for i, r := range p.All() {
		for _, finding := range r.At(level) {
			if i == 0 {
				found = append(found, finding.String())
			} else {
				found = append(found, fmt.Sprintf("request %d: %s", i, finding))
			}
		}
	}
	return found
}

// Refusal returns why the proposal cannot be signed, or nil. One refusal stops a whole batch.
func (p *Proposal) Refusal() error {
	if reasons := p.Findings(review.Refusal); len(reasons) > 0 {
		return Refusal{reasons}
	}
	return nil
}
