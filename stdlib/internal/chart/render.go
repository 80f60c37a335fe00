package chart

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"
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
	return f.render(func(g layout, out *bytes.Buffer) error {
		width, height := g.extent().X.Dots(float64(dpi)), g.extent().Y.Dots(float64(dpi))
		if width*height > mostPixels {
			return fmt.Errorf("the PNG would have %.0f × %.0f pixels; at most %.0f million are allowed: lower its size or DPI, or save it as PDF",
				width, height, mostPixels/1e6)
		}
		canvas := f.newRasterCanvas(g.extent(), dpi)
		g.draw(canvas)
		var encoded bytes.Buffer
		if err := png.Encode(watched{&encoded, f}, canvas.Image()); err != nil {
			return err
		}
		file := withChunk(encoded.Bytes(), "pHYs", resolution(dpi))
		if f.Provenance != "" {
			// After the keyword: no compression, no language and no translated keyword.
			file = withChunk(file, "iTXt", []byte("Comment\x00\x00\x00\x00\x00"+f.Provenance))
		}
		_, err := out.Write(file)
		return err
	})
}

// resolution is the content of a PNG's pHYs chunk, by which a word processor shows it at its true size.
func resolution(dpi int) []byte {
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(dpi)/0.0254)))
	return slices.Concat(perMetre, perMetre, []byte{1}) // the unit is the metre
}

// withChunk adds a chunk after the header of a PNG.
func withChunk(file []byte, kind string, content []byte) []byte {
	const headerEnd = 33 // of the signature and the IHDR chunk
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(content))), []byte(kind), content)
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

var markupEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\ufffe", " ", "\uffff", " ")

// SVG draws the figure, with its text as text.
func (f *Figure) SVG() ([]byte, error) {
	return f.render(func(g layout, out *bytes.Buffer) error {
		canvas := vgsvg.New(g.extent().X, g.extent().Y)
		g.draw(canvas)
		var svg strings.Builder
		if _, err := canvas.WriteTo(&svg); err != nil {
			return err
		}
		text := svgRepairs.Replace(svg.String())
		if f.Provenance != "" {
			start := strings.Index(text, "<svg ")
			start += strings.Index(text[start:], ">") + 1
			text = text[:start] + "\n<metadata>" + markupEscaper.Replace(f.Provenance) + "</metadata>" + text[start:]
		}
		_, err := out.WriteString(text)
		return err
	})
}

// PDF draws the figure, with its font embedded.
func (f *Figure) PDF() ([]byte, error) {
	return f.render(func(g layout, out *bytes.Buffer) error {
		canvas := newPDFCanvas(g.extent())
		if f.Provenance != "" {
			canvas.doc.SetSubject(inSixteenBits(f.Provenance), true)
		}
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

// watched lets an encoding be interrupted.
type watched struct {
	io.Writer
	figure *Figure
}

func (w watched) Write(data []byte) (int, error) {
	w.figure.stopIfInterrupted()
	return w.Writer.Write(data)
}

// layout is a page or a sheet of panels.
type layout interface {
	extent() vg.Point
	draw(vg.Canvas)
}

// render lays the figure out and encodes it. gonum reports what it cannot draw by a panic, which
// a user can provoke through the underlying plot; that becomes an error.
func (f *Figure) render(encode func(layout, *bytes.Buffer) error) (data []byte, err error) {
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
	var g layout
	if f.Panels == nil {
		g = f.layOut()
	} else if g, err = f.layOutPanels(); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := encode(g, &out); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}
