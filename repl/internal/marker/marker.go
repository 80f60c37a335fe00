// Package marker reads the title and the options that follow "// %%", in the forms that Jupytext reads:
//
//	Title tags=["a"] slideshow={"slide_type": "slide"}
//	Title tags=['a'] hidden=True
//	Title {"tags": ["a"]}
package marker

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Options is a cell's metadata.
type Options = map[string]json.RawMessage

// The tags that change how a cell is run. The first two are Jupyter's.
const (
	SkipExecution   = "skip-execution"
	RaisesException = "raises-exception" // the run goes on after the cell's error
	Show            = "show"             // a script shows the cell's last value
)

const plainKey = `[\w.-]+`

var (
	// IsPlainKey reports whether a key needs no quotes.
	IsPlainKey = regexp.MustCompile(`^` + plainKey + `$`).MatchString

	optionKey = regexp.MustCompile(`^(` + plainKey + `|"(?:[^"\\]|\\.)*")\s*=`)
	bareKey   = regexp.MustCompile(`^[A-Za-z_.][\w.]*(\s|$)`)
)

// Read returns the title and options in the text of a marker. Text that is not options is a title.
func Read(text string) (title string, options Options) {
	for i, c := range text {
		if c != '{' && i > 0 && text[i-1] != ' ' {
			continue
		}
		if options, ok := readOptions(text[i:]); ok {
			return strings.TrimSpace(text[:i]), options
		}
	}
	return text, Options{}
}

// readOptions reads text that is nothing but one object, or pairs of key=value. A key may stand alone
// after a string, a list or an object. After any other value a word is prose, as in "Loss at f=1 MHz".
func readOptions(text string) (options Options, ok bool) {
	options = Options{}
	if text[0] == '{' {
		value, rest, ok := readValue(text)
		return options, ok && strings.TrimSpace(rest) == "" && json.Unmarshal(value, &options) == nil
	}
	mayBeBare := false
	for ; text != ""; text = strings.TrimSpace(text) {
		match := optionKey.FindStringSubmatch(text)
		if match == nil {
			key := strings.TrimSpace(bareKey.FindString(text))
			if key == "" || !mayBeBare {
				return nil, false
			}
			options[key], text = json.RawMessage("null"), text[len(key):]
			continue
		}
		key := match[1]
		if unquoted, err := strconv.Unquote(key); err == nil {
			key = unquoted
		}
		if options[key], text, ok = readValue(text[len(match[0]):]); !ok || text != "" && !strings.ContainsAny(text[:1], " \t") {
			return nil, false
		}
		mayBeBare = bytes.ContainsAny(options[key][:1], `"[{`)
	}
	return options, true
}

// Tags returns a cell's tags as nbformat wants them: distinct, not empty and without commas. One tag
// may stand in place of the list.
func Tags(options Options) []string {
	var items []json.RawMessage
	if value := options["tags"]; value != nil && json.Unmarshal(value, &items) != nil {
		items = append(items, value)
	}
	tags := []string{}
	for _, item := range items {
		var text string
		if json.Unmarshal(item, &text) != nil {
			text = string(item)
		}
		for tag := range strings.SplitSeq(text, ",") {
			if tag = strings.TrimSpace(tag); tag != "" && !slices.Contains(tags, tag) {
				tags = append(tags, tag)
			}
		}
	}
	return tags
}

// HasTag reports whether a cell has the tag.
func HasTag(options Options, tag string) bool { return slices.Contains(Tags(options), tag) }
