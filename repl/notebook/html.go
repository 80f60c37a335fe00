package notebook

import (
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"groundwave/repl/internal/outputs"
)

//go:embed page.html
var pageFrame string

// page is an HTML page being written.
type page struct {
	strings.Builder
	dir   string // against which the paths of images are resolved
	warn  func(format string, args ...any)
	films int
}

// WriteHTML writes the notebook, with the outputs that it holds, as one page that loads nothing and
// runs none of the notebook's scripts. It tells warn of what the page cannot show.
func (n *Notebook) WriteHTML(w io.Writer, warn func(message string)) error {
	p := &page{dir: filepath.Dir(n.name)}
	p.warn = func(format string, args ...any) { warn(n.name + ": " + fmt.Sprintf(format, args...)) }
	for i, c := range n.cells {
		if err := p.cell(c); err != nil {
			return fmt.Errorf("%s: cell %d: %w", n.name, i+1, err)
		}
	}
	if !n.filmed && slices.ContainsFunc(n.cells, entry.interacts) {
		p.warn("a slider cannot move on a page made from saved outputs; add --execute")
	}
	policy, script := p.script()
	_, err := strings.NewReplacer("{{title}}", html.EscapeString(n.title()), "{{policy}}", policy, "{{body}}", p.String()+script).
		WriteString(w, pageFrame)
	return err
}

// ProseHTML returns Markdown as it would stand in a page.
func ProseHTML(source string) string {
	p := &page{warn: func(string, ...any) {}}
	if p.prose(source, nil) != nil {
		p.text("raw", source)
	}
	return p.String()
}

var heading = regexp.MustCompile(`(?m)^#+ +(.+)`)

// title is the first heading, or else the name of the file.
func (n *Notebook) title() string {
	for _, c := range n.cells {
		if match := heading.FindStringSubmatch(string(c.Source)); match != nil && c.Type == markdown {
			return match[1]
		}
	}
	return strings.TrimSuffix(filepath.Base(n.name), filepath.Ext(n.name))
}

func (p *page) cell(c entry) error {
	source := string(c.Source)
	if strings.TrimSpace(source) == "" {
		return nil
	}
	p.WriteString("<div class=\"cell\">\n")
	defer p.WriteString("</div>\n")
	switch c.Type {
	case markdown:
		return p.prose(source, c.Attachments)
	case raw:
		p.text("raw", source)
		return nil
	}
	fmt.Fprintf(p, "<pre class=\"source\">%s</pre>\n", highlight(source))
	for _, o := range c.Outputs {
		if err := p.output(o); err != nil {
			return err
		}
	}
	return nil
}

var terminalColour = regexp.MustCompile("\x1b\\[[0-9;]*m")

func (p *page) text(class, text string) {
	fmt.Fprintf(p, "<pre class=\"%s\">\n%s</pre>\n", class, html.EscapeString(terminalColour.ReplaceAllString(text, "")))
}

// forms is one value by MIME type. Types that a page cannot show may hold any JSON.
type forms object

func (f forms) text(mime string) (text string, found bool) {
	var m multiline
	err := json.Unmarshal(f[mime], &m)
	return string(m), err == nil
}

// image returns the address that embeds the value, if it is an image.
func (f forms) image() (address string, found bool) {
	for _, mime := range []string{outputs.PNG, "image/jpeg", "image/gif", "image/svg+xml"} {
		if data, found := f.text(mime); found {
			if strings.HasPrefix(strings.TrimSpace(data), "<") { // SVG alone is stored as text
				data = base64.StdEncoding.EncodeToString([]byte(data))
			}
			return "data:" + mime + ";base64," + strings.Join(strings.Fields(data), ""), true
		}
	}
	return "", false
}

func (p *page) output(data json.RawMessage) error {
	var o struct {
		Type      string `json:"output_type"`
		Name      string
		Text      multiline
		Traceback []string
		Data      forms
		Metadata  object
	}
	if err := json.Unmarshal(data, &o); err != nil {
		return fmt.Errorf("an output is malformed: %w", err)
	}
	plain, _ := o.Data.text(outputs.Plain)
	if o.Type == outputs.StreamType {
		p.text("output "+html.EscapeString(o.Name), string(o.Text))
	} else if o.Type == outputs.ErrorType {
		p.text("output error", strings.Join(o.Traceback, "\n"))
	} else if frames, found := o.Data.text(framesType); found {
		return p.film(frames)
	} else if address, found := o.Data.image(); found {
		var size outputs.ImageSize
		width := ""
		if json.Unmarshal(o.Metadata[outputs.PNG], &size) == nil && size.Width > 0 {
			width = fmt.Sprintf(` width="%d"`, size.Width)
		}
		fmt.Fprintf(p, "<div class=\"output\"><img alt=\"%s\"%s src=\"%s\"></div>\n", html.EscapeString(plain), width, html.EscapeString(address))
	} else if markup, found := o.Data.text(outputs.HTML); found {
		fmt.Fprintf(p, "<div class=\"output\">%s</div>\n", sanitise(unseen.ReplaceAllString(markup, "")))
	} else if prose, found := o.Data.text(outputs.Markdown); found {
		return p.prose(prose, nil)
	} else if plain != "" {
		p.text("output", plain)
	}
	return nil
}
