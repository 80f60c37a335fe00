package chart

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"math"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// mostPixels keeps a PNG within about 200 MB of memory.
const mostPixels = 25e6

// PNG draws the figure at a resolution in dots per inch.
func (f *Figure) PNG(dpi int) ([]byte, error) {
	return f.render(func(g *page, out *bytes.Buffer) error {
		width, height := g.size.X.Dots(float64(dpi)), g.size.Y.Dots(float64(dpi))
		if width*height > mostPixels {
			return fmt.Errorf("the PNG would have %.0f × %.0f pixels; at most %.0f million are allowed: lower its size or DPI, or save it as PDF",
				width, height, mostPixels/1e6)
		}
		canvas := f.newRasterCanvas(g.size, dpi)
		g.draw(canvas)
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, canvas.Image()); err != nil {
			return err
		}
		_, err := out.Write(withResolution(encoded.Bytes(), dpi))
		return err
	})
}

// withResolution adds a pHYs chunk to a PNG, so that a word processor shows it at its true size.
func withResolution(file []byte, dpi int) []byte {
	const headerEnd = 33 // of the signature and the IHDR chunk
	perMetre := uint32(math.Round(float64(dpi) / 0.0254))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(chunk, 1) // the unit is the metre
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return slices.Insert(file, headerEnd, chunk...)
}

// svgRepairs gives viewers without our font one of the same widths, labels images as what they are,
// and keeps a sharp turn in a line from growing a spike that looks like data.
var svgRepairs = strings.NewReplacer(
	`style="font-family:DejaVu Sans;`, `style="font-family:DejaVu Sans,Verdana,sans-serif;`,
	`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
	`<svg `, `<svg stroke-linejoin="round" `,
)

// SVG draws the figure, with its text as text.
func (f *Figure) SVG() ([]byte, error) {
	return f.render(func(g *page, out *bytes.Buffer) error {
		canvas := vgsvg.New(g.size.X, g.size.Y)
		g.draw(canvas)
		var svg strings.Builder
		if _, err := canvas.WriteTo(&svg); err != nil {
			return err
		}
		_, err := svgRepairs.WriteString(out, svg.String())
		return err
	})
}

// PDF draws the figure, with its font embedded.
func (f *Figure) PDF() ([]byte, error) {
	return f.render(func(g *page, out *bytes.Buffer) error {
		canvas := newPDFCanvas(g.size)
		vg.Initialize(canvas)
		g.draw(canvas)
		return canvas.doc.Output(out)
	})
}

// interruption is the panic that abandons a drawing.
type interruption struct{ err error }

func (f *Figure) stopIfInterrupted() {
	if f.Interrupted == nil {
		return
	}
	if err := f.Interrupted(); err != nil {
		panic(interruption{err})
	}
}

// render lays the figure out and encodes it. gonum reports what it cannot draw by a panic, which
// a user can provoke through the underlying plot; that becomes an error.
func (f *Figure) render(encode func(*page, *bytes.Buffer) error) (data []byte, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interruption:
			data, err = nil, cause.err
		case string, runtime.Error:
			data, err = nil, fmt.Errorf("cannot draw the plot: %v", cause)
		default:
			panic(cause) // from a script's own plotter, for its session to report
		}
	}()
	var out bytes.Buffer
	if err := encode(f.layOut(), &out); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}
