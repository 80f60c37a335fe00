package notebook

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"mime"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	goldmarkhtml "github.com/yuin/goldmark/renderer/html"

	"groundwave/repl/notebook/internal/mathml"
)

const maxImageBytes = 32 << 20

// As in Jupyter, equations are lifted out before the Markdown is read, which would take their
// underscores and stars for emphasis. A number between two private-use characters keeps each place.
var (
	codeOrEquation = regexp.MustCompile("(?s)```.*?```|``.*?``|`[^`\n]*`" + `|\\\$` +
		`|\$\$.+?\$\$|\$(?:[^$\\\n]|\\.|\n[^$\n])+\$|\\begin\{(?:equation|align|gather)\*?\}.*?\\end\{(?:equation|align|gather)\*?\}`)
	place        = regexp.MustCompile("\uE000[0-9]+\uE001")
	placeOrAside = regexp.MustCompile(`(?s)<code\b.*?</code>|<[^>]*>|` + place.String())
	imageSource  = regexp.MustCompile(`(<img\b[^>]*?\ssrc=)("[^"]*"|'[^']*')`)
)

// prose writes Markdown, with its equations as MathML and its images embedded.
func (p *page) prose(source string, attachments json.RawMessage) error {
	var equations []string
	source = codeOrEquation.ReplaceAllStringFunc(source, func(match string) string {
		if match[0] == '`' || match == `\$` {
			return match
		}
		equations = append(equations, match)
		return fmt.Sprintf("\uE000%d\uE001", len(equations)-1)
	})
	restore := func(text string, as func(latex string) string) string {
		return place.ReplaceAllStringFunc(text, func(match string) string {
			if i, err := strconv.Atoi(strings.Trim(match, "\uE000\uE001")); err == nil && i < len(equations) {
				return as(equations[i])
			}
			return match
		})
	}

	// HTML in the prose passes through the converter, to be sanitised with the rest.
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(goldmarkhtml.WithUnsafe()))
	var b strings.Builder
	if err := converter.Convert([]byte(source), &b); err != nil {
		return err
	}
	markup := placeOrAside.ReplaceAllStringFunc(sanitise(b.String()), func(match string) string {
		if match[0] == '<' { // code and attributes hold no equations
			return restore(match, html.EscapeString)
		}
		return restore(match, p.equation)
	})
	markup = imageSource.ReplaceAllStringFunc(markup, func(match string) string {
		parts := imageSource.FindStringSubmatch(match)
		address := html.UnescapeString(strings.Trim(parts[2], `"'`))
		embedded, err := p.embed(address, attachments)
		if err != nil {
			p.warn("the image %s is not in the page: %v", address, err)
		}
		return parts[1] + `"` + html.EscapeString(embedded) + `"`
	})
	fmt.Fprintf(p, "<div class=\"prose\">\n%s</div>\n", markup)
	return nil
}

func (p *page) equation(delimited string) string {
	latex, block := delimited, true
	if strings.HasPrefix(delimited, "$$") {
		latex = delimited[2 : len(delimited)-2]
	} else if delimited[0] == '$' {
		latex, block = delimited[1:len(delimited)-1], false
	}
	markup, err := mathml.Convert(latex, block)
	if err != nil {
		p.warn("the equation %s is shown as typed: %v", delimited, err)
		return "<code>" + html.EscapeString(delimited) + "</code>"
	}
	return markup
}

// embed returns an address that holds the image itself.
func (p *page) embed(address string, attachments json.RawMessage) (string, error) {
	if strings.HasPrefix(address, "data:") {
		return address, nil
	}
	if strings.Contains(address, "://") || strings.HasPrefix(address, "//") {
		return "", errors.New("nothing is downloaded; save it beside the notebook")
	}
	if unescaped, err := url.PathUnescape(address); err == nil {
		address = unescaped
	}
	if name, attached := strings.CutPrefix(address, "attachment:"); attached {
		var byName map[string]forms
		json.Unmarshal(attachments, &byName) // there may be none
		if embedded, found := byName[name].image(); found {
			return embedded, nil
		}
		return "", errors.New("the cell has no such attachment")
	}
	path := filepath.FromSlash(address)
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.dir, path)
	}
	kind := mime.TypeByExtension(filepath.Ext(path))
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !strings.HasPrefix(kind, "image/") || !info.Mode().IsRegular() || info.Size() > maxImageBytes {
		return "", fmt.Errorf("it must be an image file of at most %d MiB", maxImageBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return "data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(data), nil
}
