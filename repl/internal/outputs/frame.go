package outputs

import (
	"bytes"
	"io"

	"groundwave/repl/internal/interact"
	"groundwave/stdlib/host"
)

// The forms that only Interact uses.
const (
	SVG    = "image/svg+xml" // of a plot that moves, since it is drawn much faster than a PNG
	Widget = "application/vnd.jupyter.widget-view+json"
)

// maxSVGBytes is the size past which a browser is quicker with pixels.
const maxSVGBytes = 512 << 10

// NewMovingBundle is NewBundle with a plot as an SVG element, unless it has too much in it.
func NewMovingBundle(d host.Display) (*Bundle, error) {
	if d.Picture != nil {
		file, err := d.Picture.SVG()
		if start := bytes.Index(file, []byte("<svg")); err == nil && start >= 0 && len(file) <= maxSVGBytes {
			b := Nothing()
			b.Data[Plain], b.Data[SVG] = d.Text, string(file[start:])
			return b, nil
		}
	}
	return NewBundle(d)
}

// OfFrame returns the outputs of a frame, with its values in the forms that bundle gives.
func OfFrame(f interact.Frame, bundle func(host.Display) (*Bundle, error)) (all []Output) {
	fail := func(err error) { all = append(all, Output{Type: ErrorType, Failure: NewFailure(err)}) }
	for _, piece := range f.Pieces {
		switch piece.Source {
		case interact.Stdout:
			all = append(all, Output{Type: StreamType, Stream: &Stream{stdout, piece.Text}})
		case interact.Stderr:
			all = append(all, Output{Type: StreamType, Stream: &Stream{stderr, piece.Text}})
		default:
			if b, err := bundle(piece.Display); err != nil {
				fail(err)
			} else {
				all = append(all, Output{Type: DisplayType, Bundle: b})
			}
		}
	}
	if f.Err != nil {
		fail(f.Err)
	}
	return all
}

// Replay puts out the pieces of a frame as the cell's own.
func (c *Capture) Replay(f interact.Frame) {
	for _, piece := range f.Pieces {
		switch piece.Source {
		case interact.Stdout:
			io.WriteString(c.Stdout(), piece.Text)
		case interact.Stderr:
			io.WriteString(c.Stderr(), piece.Text)
		default:
			c.Show(piece.Display)
		}
	}
}
