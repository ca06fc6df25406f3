//go:build !nogui

package ui

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

// A browser picks a file. Fyne's dialog cannot be worked from the keyboard, stores preferences, and
// empties a file before anything is saved in it.
type browser struct {
	w     *window
	name  string // to suggest in each folder, if the file is to be saved
	path  *entry
	list  *list
	names []string // folders end in a separator
	pick  func(path string)
	// typing means that the path was edited since the list was moved, so Enter means the path.
	typing bool
}

const separator = string(filepath.Separator)

func (w *window) openFile(title string, back func(), pick func(path string)) {
	w.browse(title, "Open", "", back, pick)
}

// saveFile calls save off Fyne's thread. That must never overwrite a file.
func (w *window) saveFile(title, name string, back func(), save func(path string) error) {
	w.browse(title, "Save", name, back, func(path string) {
		w.work("Saving", func() error {
			err := save(path)
			if errors.Is(err, fs.ErrExist) {
				return fmt.Errorf("%s exists, and airsign never overwrites a file; choose another name", path)
			}
			return err
		}, func() {
			back()
			w.whenIdle(func() { w.say(goodTone, "Saved as "+path) })
		})
	})
}

func (w *window) browse(title, verb, name string, back func(), pick func(path string)) {
	b := &browser{w: w, name: name, path: w.entry(""), pick: pick}
	b.list = w.list(func(i int) { b.visit(filepath.Join(w.folder, b.names[i])) })
	b.path.OnChanged = func(string) { b.typing = true }
	submit := func() { b.visit(b.path.Text) }
	b.path.OnSubmitted = func(string) { b.enter() }
	if name == "" {
		submit = b.enter
	}
	intro := w.document(heading(title, "Type a path, or use the list. A USB stick is usually in /media or /run/media.")...)
	w.show(page{
		title: title, body: column(b.list.document, intro, b.path, b.list.document), focus: b.path,
		footer: footer(w.back(back), w.button(verb, enterKey, submit).as(primaryButton)),
		scroll: func(name fyne.KeyName) bool {
			if scrolls(name) {
				b.typing = false
				return b.list.press(name)
			}
			return false
		},
	})
	if w.folder == "" {
		w.folder, _ = filepath.Abs(".")
	}
	b.visit(w.folder)
}

func (b *browser) enter() {
	if b.typing {
		b.visit(b.path.Text)
	} else {
		b.list.openSelected()
	}
}

// visit lists a folder, or picks a file.
func (b *browser) visit(path string) {
	var names []string
	b.w.work("Reading the folder", func() (err error) {
		if path, err = filepath.Abs(path); err != nil {
			return err
		}
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist) && b.name != "":
			return nil
		case errors.Is(err, fs.ErrNotExist):
			return fmt.Errorf("there is no file %s; check the path", path)
		case err != nil:
			return err
		case info.IsDir():
			names, err = listFolder(path)
			return err
		case !info.Mode().IsRegular():
			return fmt.Errorf("%s is not an ordinary file; choose another", path)
		}
		return nil
	}, func() {
		if names == nil {
			b.w.folder = filepath.Dir(path)
			b.pick(path)
		} else {
			b.showFolder(path, names)
		}
	})
}

func (b *browser) showFolder(folder string, names []string) {
	b.w.folder, b.names = folder, names
	var rows [][]block
	for _, name := range names {
		if strings.HasSuffix(name, separator) {
			rows = append(rows, []block{para(headingStyle, name)})
		} else {
			rows = append(rows, []block{para(bodyStyle, name)})
		}
	}
	b.list.fill(rows, "")
	b.path.SetText(strings.TrimSuffix(folder, separator) + separator + b.name)
	b.path.CursorColumn = len([]rune(b.path.Text))
	b.typing = b.name != ""
	b.w.say(plainTone, "")
	b.w.Canvas().Focus(b.path)
}

// listFolder returns the way up, the folders and then the files, without the hidden ones.
func listFolder(path string) ([]string, error) {
	entries, err := os.ReadDir(path)
	folders, files := []string{".." + separator}, []string{}
	for _, e := range entries {
		switch {
		case strings.HasPrefix(e.Name(), "."):
		case e.IsDir():
			folders = append(folders, e.Name()+separator)
		default:
			files = append(files, e.Name())
		}
	}
	return slices.Concat(folders, files), err
}
