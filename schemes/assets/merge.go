package assets

import (
	"fmt"
	"slices"
	"strings"
)

// A Merge is what importing a file would do.
type Merge struct {
	Imported []Entry  // all imported entries afterwards
	Changes  []string // a line for each entry that is added or changed
	Remarks  []string // what is left out, or deserves a second look
}

// Merge works out the import of the file on top of earlier ones. A file that contradicts a built-in
// scale or id is refused whole, since it is either hostile or for another network.
func (f *File) Merge(imported []Entry) (*Merge, error) {
	m := &Merge{Imported: slices.Clone(imported)}
	for _, line := range f.Skipped {
		m.Remarks = append(m.Remarks, "skipped "+line)
	}
	fixed, position, inFile := NewTable(nil), map[key]int{}, map[key]Entry{}
	for i, e := range imported {
		position[e.key()] = i
	}
	for _, e := range f.Entries {
		if twin, twice := inFile[e.key()]; twice && twin != e {
			return nil, fmt.Errorf("%s is given twice: as %s, and as %s", e.Where(), twin.What(), e.What())
		} else if twice {
			continue
		}
		inFile[e.key()] = e
		i, known := position[e.key()]
		switch own, isBuiltIn := fixed.entries[e.key()]; {
		case isBuiltIn:
			if err := m.keepBuiltIn(own, e); err != nil {
				return nil, err
			}
		case !known:
			m.Imported = append(m.Imported, e)
			m.Changes = append(m.Changes, fmt.Sprintf("add %s: %s", e.Where(), e.What()))
			m.remarkNamesake(fixed, e)
		case imported[i] != e:
			m.Imported[i] = e
			m.Changes = append(m.Changes, fmt.Sprintf("change %s: from %s to %s", e.Where(), imported[i].What(), e.What()))
		}
	}
	return m, checkStarkIDs(m.Imported)
}

func (m *Merge) keepBuiltIn(own, e Entry) error {
	renamed := own
	if renamed.Symbol = e.Symbol; renamed != e {
		return fmt.Errorf("%s is built in as %s, but the file says %s; nothing was imported", e.Where(), own.What(), e.What())
	}
	if own != e {
		m.Remarks = append(m.Remarks, fmt.Sprintf("%s keeps its built-in name %s; the file says %s", e.Where(), own.Symbol, e.Symbol))
	}
	return nil
}

func (m *Merge) remarkNamesake(fixed *Table, e Entry) {
	for _, own := range fixed.entries {
		if own.Kind == e.Kind && own.Network == e.Network && e.Symbol != "" && strings.EqualFold(own.Symbol, e.Symbol) {
			m.Remarks = append(m.Remarks, fmt.Sprintf("%s is not the built-in %s, though it has the same name", e.Where(), own.Symbol))
		}
	}
}

// checkStarkIDs stops a second coin from giving a known StarkEx asset another scale or network.
func checkStarkIDs(imported []Entry) error {
	table := NewTable(imported)
	for _, e := range imported {
		first, ok := table.FindStark(e.StarkID)
		if ok && (first.Decimals != e.Decimals || first.Kind != e.Kind || (e.Kind == EdgeXCoin && first.Network != e.Network)) {
			return fmt.Errorf("%s is %s, but %s is %s; nothing was imported", e.Where(), e.What(), first.Where(), first.What())
		}
	}
	return nil
}
