package transport

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"

	"github.com/airsign/airsign/transport/camera"
	"github.com/airsign/airsign/transport/qr"
)

// A Reading is the text of the QR code in one picture.
type Reading struct{ File, Text string }

// Pictures reads the QR code in each picture of some files and folders, in
// order, without putting frames together. It passes over a picture with no
// readable code. An error names its file, and the iteration may go on.
func Pictures(sources []string) iter.Seq2[Reading, error] {
	return func(yield func(Reading, error) bool) {
		for s := range sight(context.Background(), pictureFiles(sources)) {
			if s.unread == nil && !yield(s.Reading, s.err) {
				return
			}
		}
	}
}

// A pictureFile is loaded only when its turn comes.
type pictureFile struct {
	name string
	load func() ([]byte, error)
}

func pictureFiles(sources []string) []pictureFile {
	var files []pictureFile
	add := func(path string, err error) {
		files = append(files, pictureFile{path, func() ([]byte, error) {
			if err != nil {
				return nil, err
			}
			return readFile(path)
		}})
	}
	for _, source := range sources {
		switch {
		case source == "-" || camera.IsDevice(source):
			add(source, fmt.Errorf("%s is not a file; give pictures, or folders of them", source))
		case isFolder(source):
			paths, err := camera.Stills(source)
			if err != nil {
				add(source, fileError(source, err))
			} else if len(paths) == 0 {
				add(source, fmt.Errorf("%s %w", source, errNoPictures))
			}
			for _, path := range paths {
				add(path, nil)
			}
		default:
			add(source, nil)
		}
	}
	return files
}

var errNoPictures = errors.New("holds no PNG, JPEG, GIF or BMP pictures")

// A sighting is the outcome for one picture, or for a file that gave none.
type sighting struct {
	Reading
	unread error // why a sound picture gave no text
	err    error
}

// sight reads the pictures of many files on all cores, and yields the outcomes
// in order. Each file has a queue of outcomes to come. Only a few files are
// open, and each queue is short, so memory does not grow with the input.
func sight(ctx context.Context, files []pictureFile) iter.Seq[sighting] {
	return func(yield func(sighting) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		cores := runtime.GOMAXPROCS(0)
		readers := make(chan *qr.Reader, cores)
		for range cores {
			readers <- new(qr.Reader)
		}

		var queues []chan chan sighting
		for len(files)+len(queues) > 0 {
			for ; len(files) > 0 && len(queues) < 2*cores; files = files[1:] {
				queue := make(chan chan sighting, cores)
				queues = append(queues, queue)
				go files[0].sight(ctx, readers, queue)
			}
			for outcome := range queues[0] {
				if ctx.Err() != nil || !yield(<-outcome) {
					return
				}
			}
			if ctx.Err() != nil {
				return
			}
			queues = queues[1:]
		}
	}
}

// sight queues an outcome for each picture in f. It reads each on a goroutine
// of its own, so that one long GIF also fills the cores.
func (f pictureFile) sight(ctx context.Context, readers chan *qr.Reader, queue chan<- chan sighting) {
	defer close(queue)
	promise := func() (outcome chan sighting, wanted bool) {
		outcome = make(chan sighting, 1)
		select {
		case queue <- outcome:
			return outcome, true
		case <-ctx.Done():
			return outcome, false
		}
	}
	fail := func(err error) {
		outcome, _ := promise()
		outcome <- sighting{Reading: Reading{File: f.name}, err: err}
	}

	data, err := f.load()
	if err != nil {
		fail(err)
		return
	}
	for picture, err := range qr.Pictures(data) {
		if err != nil {
			fail(refuse("%s: %w", f.name, err))
			return
		}
		outcome, wanted := promise()
		if !wanted {
			return
		}
		reader := <-readers
		go func() {
			result, err := reader.Read(picture)
			readers <- reader
			outcome <- sighting{Reading: Reading{File: f.name, Text: result.Text}, unread: err}
		}()
	}
}
