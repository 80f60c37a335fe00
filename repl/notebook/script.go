package notebook

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"groundwave/repl"
	"groundwave/repl/internal/interpreter/cell"
)

// unmarkedKey, in a notebook's metadata, says that its script had no marker before the first cell.
const unmarkedKey = "groundwave_first_cell_unmarked"

// shebangKey, in a notebook's metadata, holds the "#!" line of its script.
const shebangKey = "groundwave_shebang"

// closer ends a cell that leaves a raw string or a comment open, and so would swallow those after
// it. The cell remains a syntax error.
const closer = "`*/ ) // this cell leaves a string or comment open"

var cellTypes = map[cell.Kind]string{cell.Code: code, cell.Markdown: markdown, cell.Raw: raw}

var commentSign = regexp.MustCompile(`(?m)^[ \t]*// ?`)

// FromScript makes a notebook of a script's cells. Errors carry the name.
func FromScript(name, script string) (*Notebook, error) {
	n := &Notebook{name: name, metadata: object{}, origin: repl.Script{Name: name, Source: script}}
	script = strings.ReplaceAll(cell.WithNewlines(strings.TrimPrefix(script, "\uFEFF")), "\r\n", "\n")
	for i, line := range strings.Split(script, "\n") {
		if !utf8.ValidString(line) {
			return nil, fmt.Errorf("%s:%d: the text is not UTF-8", name, i+1)
		}
	}
	if first, rest, _ := strings.Cut(script, "\n"); strings.HasPrefix(first, "#!") {
		n.metadata[shebangKey], script = encode(first), rest
	}
	pieces := cell.Split(name, script)
	if strings.HasPrefix(script, markerStart+"\n") || strings.HasPrefix(script, markerStart+" ") {
		pieces = splitAlways(script)[1:]
	}
	for i, piece := range pieces {
		if piece.Marker == "" {
			n.metadata[unmarkedKey] = encode(true)
		}
		c := readMarker(piece)
		source := strings.TrimSuffix(unescapeMarkers(piece.Text), "\n")
		if c.Type != code {
			source = commentSign.ReplaceAllString(strings.Trim(source, "\n"), "")
		} else {
			if i+1 < len(pieces) {
				source = strings.TrimSuffix(source, "\n") // the blank line between cells
			}
			source = strings.TrimSuffix(source, "\n"+closer)
		}
		c.Source = multiline(source)
		n.cells = append(n.cells, c)
	}
	return n, nil
}

// WriteScript writes the notebook as a script, from which FromScript gives the same cells. Outputs
// are left behind.
func (n *Notebook) WriteScript(w io.Writer) error {
	pieces := make([]string, len(n.cells))
	for i, c := range n.cells {
		opening := c.marker(true)
		if opening != c.marker(false) && i > 0 && len(splitAlways(pieces[i-1]+opening)) != 3 {
			opening = c.marker(false) // after an open bracket, a sub-cell's marker is a comment
		}
		pieces[i] = opening + "\n" + c.body()
	}
	script := strings.Join(pieces, "\n")
	if rest, plain := strings.CutPrefix(script, markerStart+"\n"); plain && n.metadata[unmarkedKey] != nil {
		if len(cell.Split("", rest)) == len(n.cells) && !strings.HasPrefix(rest, "#!") { // the marker can go without loss
			script = rest
		}
	}
	var shebang string
	if json.Unmarshal(n.metadata[shebangKey], &shebang) == nil && strings.HasPrefix(shebang, "#!") && !strings.ContainsAny(shebang, "\r\n") {
		script = shebang + "\n" + script
	}
	if _, err := repl.ReadScript("the script", strings.NewReader(script)); err != nil {
		return err // it could not be read back
	}
	_, err := io.WriteString(w, script)
	return err
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// body is the lines that stand for the cell's source in a script.
func (c entry) body() string {
	source := lineEnds.Replace(string(c.Source))
	if source == "" {
		return ""
	}
	if c.Type != code {
		lines := strings.Split(source, "\n")
		for i, line := range lines {
			if lines[i] = "//"; line != "" {
				lines[i] += " " + line
			}
		}
		source = strings.Join(lines, "\n")
	}
	body := escapeMarkers(source + "\n")
	if len(splitAlways(body+markerStart)) == 1 {
		body += closer + "\n"
	}
	return body
}

// splitAlways splits even text that starts with a package clause. The first piece is what precedes
// any marker, and line 1 of the text counts as line 2.
func splitAlways(text string) []cell.Cell { return cell.Split("", ";\n"+text) }

// A line of a cell that would be taken for a marker gets a backslash before its %%, and so does a
// line that already has one there.
var escapable = regexp.MustCompile(`(?m)^([^/\n]*//[ \t]*)(\\*)%%`)

func escapeMarkers(text string) string { return rewriteMarkers(text, `$1\$2%%`, escapable) }

var escaped = regexp.MustCompile(`^([^/\n]*//[ \t]*)\\(\\*)%%`)

func unescapeMarkers(text string) string { return rewriteMarkers(text, `$1$2%%`, escaped) }

var subCellSigns = regexp.MustCompile(`(?m)^([^/\n]*//[ \t]*%%)%+`)

// rewriteMarkers changes the lines that would be markers but for backslashes, and so none in a raw string.
func rewriteMarkers(text, replacement string, pattern *regexp.Regexp) string {
	if !strings.Contains(text, "%%") {
		return text
	}
	lines := strings.Split(text, "\n")
	bare := escapable.ReplaceAllString(text, `$1%%`)
	bare = subCellSigns.ReplaceAllString(bare, "$1") // which count here even inside brackets
	bare = kindTags.Replace(bare)                    // read all that follows as code, which it is if anything is
	for _, piece := range splitAlways(bare)[1:] {
		at := piece.Line - 3 // from 0, of the marker above the piece
		lines[at] = pattern.ReplaceAllString(lines[at], replacement)
	}
	return strings.Join(lines, "\n")
}
