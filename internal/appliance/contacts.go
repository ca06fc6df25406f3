package appliance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/airsign/airsign/keys/vault"
	"github.com/airsign/airsign/review"
)

// A Contact is a known recipient.
type Contact struct {
	Name    string `json:"name"`
	Address string `json:"address"` // an Ethereum address or a public key
}

// NewContact checks a name and an address, and spells them as the vault does.
func NewContact(name, address string) (c Contact, err error) {
	if c.Name, err = cleanName("contact", name); err == nil {
		c.Address, err = review.ParseParty(strings.TrimSpace(address))
	}
	return c, err
}

// A Preview is what a change would do, for the operators to see before they approve it.
type Preview struct {
	Changes []string // none if there is nothing to do
	Remarks []string // what deserves a second look
}

// PreviewContacts works out the adding of contacts. One that is there already is passed over, but no
// name or address is ever given a new meaning.
func (s Settings) PreviewContacts(contacts []Contact) (Preview, error) {
	_, preview, err := s.mergeContacts(contacts)
	return preview, err
}

func (s Settings) mergeContacts(contacts []Contact) (all []Contact, preview Preview, err error) {
	byName, byAddress, byLikeness := map[string]Contact{}, map[string]Contact{}, map[string]Contact{}
	for i, c := range slices.Concat(s.Contacts, contacts) {
		isNew := i >= len(s.Contacts)
		if isNew {
			if c, err = NewContact(c.Name, c.Address); err != nil {
				return nil, preview, err
			}
		}
		named, nameTaken := byName[strings.ToLower(c.Name)]
		held, addressTaken := byAddress[c.Address]
		switch {
		case nameTaken && named.Address == c.Address:
			continue
		case nameTaken:
			return nil, preview, fmt.Errorf("%s is already the name of %s; use another name, or remove that contact first", review.Quote(c.Name), named.Address)
		case addressTaken:
			return nil, preview, fmt.Errorf("%s is already the contact %s, so it cannot also be %s", c.Address, review.Quote(held.Name), review.Quote(c.Name))
		}
		if twin, alike := byLikeness[review.Likeness(c.Address)]; alike && isNew {
			preview.Remarks = append(preview.Remarks, fmt.Sprintf("lookalike: %s (%s) starts and ends like %s (%s), but the middle differs", c.Address, c.Name, twin.Address, twin.Name))
		}
		if isNew {
			preview.Changes = append(preview.Changes, fmt.Sprintf("add %s  %s", c.Address, c.Name))
		}
		all, byName[strings.ToLower(c.Name)], byAddress[c.Address], byLikeness[review.Likeness(c.Address)] = append(all, c), c, c, c
	}
	return all, preview, nil
}

// AddContacts adds all the contacts or none.
func (s *Session) AddContacts(contacts []Contact) error {
	return s.change(func(st *state, _ *vault.Open) (change, error) {
		all, preview, err := st.mergeContacts(contacts)
		if err != nil || len(preview.Changes) == 0 {
			return change{}, err
		}
		title := fmt.Sprintf("Add %s contacts", review.Count(len(preview.Changes)))
		if st.Contacts = all; len(preview.Changes) == 1 {
			title = "Add the contact " + all[len(all)-1].Name
		}
		return change{title, preview.text()}, nil
	})
}

func (p Preview) text() string { return strings.Join(slices.Concat(p.Changes, p.Remarks), "\n") }

// RemoveContact removes a contact by its name or its address.
func (s *Session) RemoveContact(which string) error {
	address, _ := review.ParseParty(which)
	name, _ := cleanName("contact", which)
	return s.change(func(st *state, _ *vault.Open) (change, error) {
		i := slices.IndexFunc(st.Contacts, func(c Contact) bool { return c.Address == address })
		if i < 0 {
			i = slices.IndexFunc(st.Contacts, func(c Contact) bool { return strings.EqualFold(c.Name, name) })
		}
		if i < 0 {
			return change{}, fmt.Errorf(`there is no contact %s; see "airsign contact list"`, review.Quote(which))
		}
		removed := st.Contacts[i]
		st.Contacts = slices.Delete(st.Contacts, i, i+1)
		return change{"Remove the contact " + removed.Name, removed.Address}, nil
	})
}
