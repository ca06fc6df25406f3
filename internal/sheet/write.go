package sheet

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/airsign/airsign/internal/journal"
	"github.com/airsign/airsign/review"
)

// WriteJournal writes a row for each entry.
func WriteJournal(w io.Writer, entries []journal.Entry) error {
	out := csv.NewWriter(w)
	_ = out.Write([]string{"seq", "time", "decision", "title", "request", "operators", "sealed", "spent", "to", "shown"}) // Flush reports errors
	for _, e := range entries {
		var spent []string
		for _, spend := range e.Spent {
			spent = append(spent, spend.Amount+" "+spend.Asset)
		}
		cells := []string{
			strconv.FormatUint(e.Seq, 10), e.Time.Format(time.RFC3339), string(e.Decision), e.Title, e.Request,
			strings.Join(e.Operators, ", "), strconv.FormatBool(!e.Unsealed), strings.Join(spent, ", "), strings.Join(e.To, ", "), oneCell(e.Shown),
		}
		for i, cell := range cells {
			cells[i] = inert(review.Printable(cell))
		}
		_ = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

func oneCell(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, " | ")
}

// inert puts an apostrophe before whatever could start a formula: at the start of the cell, and after
// a semicolon, where a spreadsheet set up for much of Europe would start another cell.
func inert(cell string) string {
	pieces := strings.Split(cell, ";")
	for i, piece := range pieces {
		if start := strings.TrimLeft(piece, ` "`); strings.IndexAny(start, "=+-@＝＋－＠") == 0 {
			pieces[i] = "'" + piece
		}
	}
	return strings.Join(pieces, ";")
}
