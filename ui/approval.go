//go:build !nogui

package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/review"
)

// A question is something for the operators to approve: a signing, or a change to the vault.
type question struct {
	title            string
	blocks           []block
	gate             gate
	yes, no          string
	approve, decline func()
}

// An approval is the page that puts a question. It says yes only when every line has been on screen,
// every box is ticked and the gate has its quorum.
type approval struct {
	question
	w         *window
	doc       *document
	guide     *document
	approvers passphraseRow
	yesButton *button

	unticked []int // blocks, in order
	guidance string
	early    bool // the key to approve came while End was still turning the last few pages
}

func (w *window) ask(q question) {
	a := &approval{question: q, w: w, doc: w.document(q.blocks...), guide: w.document()}
	for i, b := range q.blocks {
		if b.box {
			a.unticked = append(a.unticked, i)
		}
	}
	a.doc.marked = func(block int) bool { return !slices.Contains(a.unticked, block) }
	a.doc.tapped, a.doc.painted = a.toggle, a.update
	a.approvers = w.passphraseRow(q.gate, "Approve", func() {
		a.doc.scrollTo(0) // the next approver starts where the first did
		a.update()
	})
	a.approvers.Hide()
	a.yesButton = w.button(q.yes, approveKey, a.sayYes).as(primaryButton)
	a.yesButton.deliberate = true
	a.yesButton.Disable()

	w.show(page{
		title:  q.title,
		body:   column(a.doc, a.doc, a.approvers.Container),
		footer: row([]float32{0, rest, 0}, w.button(q.no, escapeKey, q.decline).as(dangerButton), a.guide, a.yesButton),
		press:  a.press, scroll: a.doc.press, tick: a.update,
		leave: func() {
			a.doc.paging, a.doc.painted, a.early = false, nil, false
			a.approvers.passphrase.take()
		},
	})
	a.update()
}

func (a *approval) reviewed() bool { return a.doc.read() && len(a.unticked) == 0 }
func (a *approval) ready() bool    { return a.reviewed() && a.gate.Roster().Missing() == 0 }

func (a *approval) sayYes() {
	if a.ready() && !a.w.busy() {
		a.approve()
	}
}

func (a *approval) press(k key) bool {
	const fewLines = 200
	a.early = false
	switch {
	case k == spaceKey:
		a.tickNext()
	case k == approveKey && a.ready():
		a.sayYes()
	case k == approveKey:
		// Fingers can be quicker than frames. They are not made to press again, unless much is left.
		a.early = a.doc.paging && a.doc.unseen <= fewLines && len(a.unticked) == 0 && a.gate.Roster().Missing() == 0
	default:
		return false
	}
	return true
}

// tickNext ticks the first open warning if it is in view and has been seen, and otherwise turns to it.
func (a *approval) tickNext() {
	if len(a.unticked) == 0 || a.doc.pending {
		return
	}
	next := a.unticked[0]
	if start, _ := a.doc.linesOf(next); a.doc.seen[start] && a.doc.top <= start && start < a.doc.bottom() {
		a.toggle(next)
	} else {
		a.doc.paging = false
		a.doc.reveal(next, next)
	}
}

func (a *approval) toggle(block int) {
	if !a.blocks[block].box {
		return
	}
	if i, open := slices.BinarySearch(a.unticked, block); open {
		a.unticked = slices.Delete(a.unticked, i, i+1)
	} else {
		a.unticked = slices.Insert(a.unticked, i, block)
	}
	// The rest waits for the next frame, or this very Space would land in the passphrase.
	a.doc.Refresh()
}

func (a *approval) update() {
	if a.w.busy() {
		return
	}
	// The entry waits for a quiet keyboard, or it would lose the start of a passphrase.
	if waiting := a.reviewed() && !a.ready() && (a.approvers.Visible() || !a.w.deaf()); waiting != a.approvers.Visible() {
		setVisible(a.approvers.Container, waiting)
		a.w.arrange()
		if a.w.Canvas().Unfocus(); waiting {
			a.doc.scrollTo(0) // whoever approves sees what leaves, and to whom
			a.w.Canvas().Focus(a.approvers.passphrase)
		}
	}
	a.yesButton.enable(a.ready())
	if guidance := a.nextStep(); guidance != a.guidance {
		a.guidance = guidance
		a.guide.set(para(mutedStyle, guidance).below(9))
	}
	if a.early && !a.doc.paging {
		a.early = false
		a.sayYes()
	}
}

func (a *approval) nextStep() string {
	switch roster := a.gate.Roster(); {
	case a.w.deaf():
		return "Waiting for the keyboard to fall quiet…"
	case a.doc.pending:
		return "Laying out the pages…"
	case !a.doc.read():
		return fmt.Sprintf("%d%% seen. Scroll through the rest, or press %s.", 100-(100*a.doc.unseen+len(a.doc.lines)-1)/len(a.doc.lines), fyne.KeyEnd)
	case len(a.unticked) > 0:
		return plural(len(a.unticked), "warning") + " to tick. Click the box, or press Space."
	case roster.Missing() > 0:
		return fmt.Sprintf("%d of %d approvals. Pick your name, and enter your passphrase.", len(roster.Entered), roster.Quorum)
	case len(roster.Operators) > 1:
		return "Approved by " + strings.Join(roster.Entered, ", ") + "."
	}
	return ""
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return review.Count(n) + " " + noun + "s"
}
