//go:build !nogui

package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/airsign/airsign/internal/appliance"
	"github.com/airsign/airsign/keys"
	"github.com/airsign/airsign/transport/qr"
)

func (s *signer) showKeys() { s.withSettings(s.listKeys) }

func (s *signer) listKeys(settings appliance.Settings) {
	var rows [][]block
	for _, key := range settings.Keys {
		rows = append(rows, []block{para(headingStyle, key.Name).then(mutedStyle, "   "+describeKey(key)), para(bodyStyle, key.Public)})
	}
	list := s.list(func(i int) { s.showKey(settings.Keys[i]) })
	list.fill(rows, "There are no keys yet. Make a new one, or import one that you already use.\n"+
		"A mnemonic is the usual start: it pairs with MetaMask and Rabby, and edgeX's and Loopring's keys are derived from it.")
	derive := s.button("Derive a venue's key", ctrl(fyne.KeyD), func() { s.deriveKey(settings) })
	derive.enable(len(ethereumKeys(settings)) > 0)
	intro := s.document(heading("Keys", "Only their public halves are shown. Open one for its QR code, or to pair a wallet.")...)
	s.showSection(keysSection, page{body: column(list.document, intro, list.document), scroll: list.press, footer: footer(nil, derive,
		s.button("Import", ctrl(fyne.KeyI), func() { s.importKey(settings) }),
		s.button("New key", ctrl(fyne.KeyN), func() { s.newKey(settings) }).as(primaryButton))})
}

var keyTypes = [...]struct {
	keys.Type
	use string
}{
	{keys.Mnemonic, "Ethereum accounts and browser wallets"},
	{keys.Stark, "edgeX and StarkEx"},
	{keys.BabyJub, "Loopring"},
	{keys.Secp256k1, "one Ethereum account"},
}

func describeKey(key appliance.Key) string {
	if len(key.Schemes) > 0 {
		return fmt.Sprintf("%s, only for %s", key.Type, strings.Join(key.Schemes, ", "))
	}
	return string(key.Type)
}

func (s *signer) showKey(key appliance.Key) {
	code, err := qr.Encode(key.Public, 0)
	if err != nil {
		s.fail(err)
		return
	}
	view := s.codeView(inkPaper)
	view.set(code)
	doc := s.document(append(heading(key.Name, describeKey(key)), para(partyStyle, key.Public).below(gap),
		para(mutedStyle, "The code holds this public key as plain text. It cannot be used to sign.").below(gap))...)
	pair := s.button("Pair a browser wallet", ctrl(fyne.KeyW), func() { s.showPairing(key) }).as(primaryButton)
	setVisible(pair, key.Wallet != nil)
	s.show(page{title: "Key", body: row([]float32{rest, 340}, view.Raster, doc), scroll: doc.press,
		footer: footer(s.back(s.showKeys), s.button("Remove", ctrl(fyne.KeyR), func() { s.removeKey(key) }).as(dangerButton), pair)})
}

func (s *signer) showPairing(key appliance.Key) {
	var code *player
	blocks := heading("Pair a browser wallet", "In MetaMask or Rabby, add a QR-based hardware wallet and scan this code. It should then list these accounts:")
	s.work("Deriving the accounts", func() error {
		payload, addresses, err := key.Pairing()
		if err != nil {
			return err
		}
		for i, address := range addresses {
			blocks = append(blocks, para(smallStyle, fmt.Sprintf("%d  ", i+1)).then(smallStyle.in(inkText), address).below(6))
		}
		code, err = s.player(payload, inkPaper)
		return err
	}, func() {
		doc := s.document(blocks...)
		side := column(doc)
		density, speed, pause, fill := code.controls(side)
		side.Objects = []fyne.CanvasObject{doc, density, speed, pause, fill, s.back(func() { s.showKey(key) })}
		p := code.page("Pair", side, 384)
		p.scroll = doc.press
		s.show(p)
	})
}

func (s *signer) removeKey(key appliance.Key) {
	s.propose(change{
		title: "Remove the key " + key.Name, verb: "Remove the key", done: "The key is removed.", back: s.listKeys,
		preview: appliance.Preview{
			Changes: []string{key.Public},
			Remarks: []string{"Whatever this key controls is lost, unless there is a backup or another copy of it."},
		},
		apply: func(ceremony *appliance.Session) error { return ceremony.RemoveKey(key.Name) },
	})
}
