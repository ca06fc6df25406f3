// Package sheet reads contacts from, and writes the journal to, the CSV that spreadsheets use.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/internal/textfile"
)

const separators = ",;\t|"

// Headers, in lower case and without anything but letters.
var (
	nameHeaders    = []string{"name", "contact", "contactname", "label", "recipientname", "payee", "payeename"}
	addressHeaders = []string{"address", "wallet", "walletaddress", "ethaddress", "ethereumaddress", "key", "publickey", "starkkey"}
)

// Contacts is what a file holds.
type Contacts struct {
	List    []appliance.Contact
	Remarks []string // what had to be assumed
}

// ReadContacts reads all of a file's rows or none. The encoding matters only where the file is
// neither UTF-8 nor UTF-16, and may be empty.
func ReadContacts(data []byte, encoding string) (Contacts, error) {
	text, remarks, err := decode(data, encoding)
	if err != nil {
		return Contacts{}, err
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	failure := errors.New("there is no header row with the columns Name and Address")
	for _, separator := range separators {
		rows, readErr := readRows(text, separator)
		list, found, err := contacts(rows)
		if found && readErr == nil {
			return Contacts{list, remarks}, err
		}
		if found {
			failure = readErr
		}
	}
	return Contacts{}, failure
}

// decode may assume a Western code page, since that can only change names, and it says so. Addresses are ASCII.
func decode(data []byte, encoding string) (text string, remarks []string, err error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", nil, errors.New("this is a spreadsheet's own file; save or export it as CSV")
	}
	if text, err = textfile.Decode(data); !errors.Is(err, textfile.ErrNotUTF8) {
		return text, nil, err
	}
	if encoding == "" && !looksWestern(data) {
		return "", nil, fmt.Errorf("%w, or name its code page with --encoding", err)
	}
	if encoding == "" {
		if encoding = "windows-1252"; bytes.ContainsRune(data, '\r') && !bytes.ContainsRune(data, '\n') {
			encoding = "macintosh" // such line ends come only from Excel's old Mac format
		}
		remarks = []string{fmt.Sprintf("the file is not UTF-8, so it was read as %s; if a name looks wrong, save it as CSV UTF-8, or give --encoding", encoding)}
	}
	page, err := htmlindex.Get(encoding)
	if err != nil {
		return "", nil, fmt.Errorf("%q is not an encoding; examples are windows-1251, gbk and shift_jis", encoding)
	}
	decoded, err := page.NewDecoder().Bytes(data)
	return string(decoded), remarks, err
}

// looksWestern takes accents to stand among plain letters. Other scripts come in runs of high bytes,
// and UTF-8 with one bad byte still has good sequences.
func looksWestern(data []byte) bool {
	const longestRun = 2
	run := 0
	for _, r := range string(data) {
		if run++; r < utf8.RuneSelf {
			run = 0
		} else if r != utf8.RuneError || run > longestRun {
			return false
		}
	}
	return true
}

type row struct {
	line  int
	cells []string
}

// readRows leaves out empty rows. With an error, it returns the rows before it.
func readRows(text string, separator rune) (rows []row, err error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if line, _ := reader.FieldPos(0); strings.Join(cells, "") != "" {
			rows = append(rows, row{line, cells})
		}
	}
}

func contacts(rows []row) (list []appliance.Contact, found bool, err error) {
	name, address, body, err := findColumns(rows)
	if body == nil || err != nil {
		return nil, err != nil, err
	}
	var faults []error
	width := len(rows[max(0, len(rows)-len(body)-1)].cells) // of the header
	for _, r := range body {
		spills := len(r.cells) > width && strings.Join(r.cells[width:], "") != ""
		r.cells = append(r.cells, make([]string, max(name, address))...)
		contact, err := r.contact(name, address)
		if spills {
			err = errors.New("the row has more cells than the header; put a name that holds the separator in quotes")
		}
		if list = append(list, contact); err != nil && len(faults) < 20 {
			faults = append(faults, fmt.Errorf("line %d: %w", r.line, err))
		}
	}
	if len(list) == 0 {
		faults = append(faults, errors.New("there are no rows under the header"))
	}
	if len(faults) > 0 {
		return nil, true, errors.Join(append(faults, errors.New("nothing was imported"))...)
	}
	return list, true, nil
}

func (r row) contact(name, address int) (appliance.Contact, error) {
	// An unclosed quote would swallow the rows after it into a cell that nobody reads.
	for i, cell := range r.cells {
		if i != address && strings.Contains(cell, "\n") && strings.Contains(cell, "0x") {
			return appliance.Contact{}, errors.New("a cell runs on over other rows; is a closing quote missing?")
		}
	}
	return appliance.NewContact(r.cells[name], unguard(r.cells[address]))
}

// unguard undoes the two ways in which people stop a spreadsheet from taking a cell for a number.
func unguard(cell string) string {
	if inner, ok := strings.CutPrefix(cell, `="`); ok {
		return strings.TrimSuffix(inner, `"`)
	}
	return strings.TrimPrefix(cell, "'")
}

// findColumns looks past any title for the header. A file of just two columns needs none.
func findColumns(rows []row) (name, address int, body []row, err error) {
	for i, r := range rows {
		names, addresses := columns(r, nameHeaders), columns(r, addressHeaders)
		switch {
		case len(names) == 1 && len(addresses) == 1:
			return names[0], addresses[0], rows[i+1:], nil
		case len(names) > 0 && len(addresses) > 0:
			return 0, 0, nil, fmt.Errorf("line %d: several columns could be the name or the address; keep one of each", r.line)
		}
		// A row with an address is no title, so it must not be passed over.
		address = slices.IndexFunc(r.cells, func(cell string) bool { return strings.HasPrefix(strings.ToLower(unguard(cell)), "0x") })
		if address >= 0 && i == 0 && len(r.cells) == 2 && !strings.ContainsAny(r.cells[address], separators) {
			return 1 - address, address, rows, nil
		} else if address >= 0 {
			break
		}
	}
	return 0, 0, nil, nil
}

// columns finds the best of the headers, which are in order of preference.
func columns(r row, headers []string) (found []int) {
	for rank, header := range headers {
		for i, cell := range r.cells {
			letters := strings.Map(func(c rune) rune {
				if !unicode.IsLetter(c) {
					return -1
				}
				return unicode.ToLower(c)
			}, cell)
			if letters == header {
				found = append(found, i)
			}
		}
		if rank == 0 && len(found) > 0 {
			break
		}
	}
	return found
}
