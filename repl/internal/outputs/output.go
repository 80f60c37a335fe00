// Package outputs turns what a cell prints and shows into Jupyter's outputs. The kernel publishes
// them, and a notebook stores them.
package outputs

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"image/png"
	"strings"

	"groundwave/repl"
	"groundwave/stdlib/host"
)

// The types of output. Each is also the type of the message that carries it.
const (
	StreamType  = "stream"
	DisplayType = "display_data"
	ResultType  = "execute_result"
	ErrorType   = "error"
)

// The forms that a value can be shown in.
const (
	Plain    = "text/plain"
	HTML     = "text/html"
	Markdown = "text/markdown"
	PNG      = "image/png"
)

// Output is one output of a cell. Its JSON is the content of the message; only the fields of its
// Type are set.
type Output struct {
	Type string `json:"-"`
	*Stream
	*Bundle
	Count *int `json:"execution_count,omitempty"` // of a result
	*Failure
}

// Stream is printed text.
type Stream struct {
	Name string `json:"name"` // stdout or stderr
	Text string `json:"text"`
}

// Bundle is one value in several forms, by MIME type. Images are in base 64.
type Bundle struct {
	Data     map[string]string    `json:"data"`
	Metadata map[string]ImageSize `json:"metadata"`
}

// ImageSize is the size at which to show an image, in CSS pixels. The height follows from the width.
type ImageSize struct {
	Width int `json:"width"`
}

// Failure is an error as Jupyter describes one.
type Failure struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

// maxImageWidth is the width at which a plot is shown. Its further pixels serve dense screens.
const maxImageWidth = 680

// Nothing is a bundle that shows nothing.
func Nothing() *Bundle {
	return &Bundle{Data: map[string]string{}, Metadata: map[string]ImageSize{}}
}

// NewBundle gives every form that d has. A plot becomes a PNG, which every front end shows in an
// untrusted notebook, and every exporter takes without further tools.
func NewBundle(d host.Display) (*Bundle, error) {
	b := Nothing()
	b.Data[Plain] = d.Text
	if d.Picture != nil {
		image, err := d.Picture.PNG()
		if err != nil {
			return nil, fmt.Errorf("cannot draw the plot: %w", err)
		}
		size, err := png.DecodeConfig(bytes.NewReader(image))
		if err != nil {
			return nil, fmt.Errorf("cannot draw the plot: %w", err)
		}
		b.Data[PNG] = base64.StdEncoding.EncodeToString(image)
		b.Metadata[PNG] = ImageSize{Width: min(size.Width, maxImageWidth)}
		return b, nil // front ends would prefer any HTML to the picture
	}
	if d.HTML != "" {
		b.Data[HTML] = d.HTML
	}
	if d.Markdown != "" {
		b.Data[Markdown] = d.Markdown
	}
	return b, nil
}

// NewFailure describes the error of a cell.
func NewFailure(err error) *Failure {
	lines := strings.Split(strings.TrimRight(err.Error(), "\n"), "\n")
	name := "Error"
	if errors.Is(err, repl.ErrInterrupted) {
		name = "Interrupted"
	}
	failure := &Failure{Name: name, Value: lines[0], Traceback: lines}
	lines[0] = "\x1b[31m" + lines[0] + "\x1b[0m" // red, or it looks like printed text
	return failure
}
