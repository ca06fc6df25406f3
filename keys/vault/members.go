package vault

import (
	"fmt"
	"slices"
)

// AddOperator enrols another operator.
func (o *Open) AddOperator(c Credential) error {
	if err := o.checkUnused(c.Passphrase, -1); err != nil {
		return err
	}
	_, err := o.add(c)
	return err
}

func (o *Open) add(c Credential) (*Operator, error) {
	if o.doc.index(c.Name) >= 0 {
		return nil, fmt.Errorf("there is already an operator %q", c.Name)
	}
	if len(o.doc.Operators) == maxOperators {
		return nil, fmt.Errorf("a vault has at most %d operators", maxOperators)
	}
	m, op, err := o.doc.enrol(c.Name, c.Passphrase)
	if err == nil {
		o.doc.Operators = append(o.doc.Operators, m)
	}
	return op, err
}

func (o *Open) checkUnused(passphrase string, except int) error {
	if err := CheckPassphrase(passphrase); err != nil {
		return err
	}
	for i, m := range o.doc.Operators {
		if i == except {
			continue
		}
		if _, err := m.unlock(passphrase); err == nil {
			return errSharedPassphrase
		}
	}
	return nil
}

// RemoveOperator leaves an operator out of every later write.
func (o *Open) RemoveOperator(name string) error {
	i := o.doc.index(name)
	if i < 0 {
		return o.doc.unknown(name)
	}
	if len(o.doc.Operators) == o.doc.Quorum {
		return fmt.Errorf("that would leave fewer operators than the quorum of %d; add another, or lower the quorum first", o.doc.Quorum)
	}
	o.doc.Operators = slices.Delete(o.doc.Operators, i, i+1)
	return nil
}

// SetQuorum changes how many operators it takes to open the vault.
func (o *Open) SetQuorum(quorum int) error {
	err := checkQuorum(quorum, len(o.doc.Operators))
	if err == nil {
		o.doc.Quorum = quorum
	}
	return err
}

// SetPassphrase also gives the operator a new identity, so that the old passphrase and an old copy of
// the vault open nothing written afterwards.
func (o *Open) SetPassphrase(c Credential) (*Operator, error) {
	i := o.doc.index(c.Name)
	if i < 0 {
		return nil, o.doc.unknown(c.Name)
	}
	if err := o.checkUnused(c.Passphrase, i); err != nil {
		return nil, err
	}
	m, op, err := o.doc.enrol(o.doc.Operators[i].Name, c.Passphrase)
	if err == nil {
		o.doc.Operators[i] = m
	}
	return op, err
}
