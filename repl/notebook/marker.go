package notebook

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A marker is written as Jupytext writes it: // %% Title [markdown] tags=["answer"]
const markerStart = "// %%"

const (
	titleKey       = "title"
	attachmentsKey = "attachments"
)

// recordsOfARun are metadata that mean nothing without the outputs.
var recordsOfARun = []string{"execution", "ExecuteTime", "trusted"}

// kindTags disguises, inside JSON, what would set the kind of a cell.
var kindTags = strings.NewReplacer("[markdown]", `[\u006darkdown]`, "[md]", `[\u006dd]`, "[raw]", `[\u0072aw]`)

const plainKey = `[\w.-]+`

var (
	isPlainKey = regexp.MustCompile(`^` + plainKey + `$`).MatchString
	optionKey  = regexp.MustCompile(`^\s*(` + plainKey + `|"(?:[^"\\]|\\.)*")=`)
)

// marker is the line that opens the cell in a script.
func (c entry) marker() string {
	options := object{}
	maps.Copy(options, c.Metadata)
	if c.Attachments != nil {
		options[attachmentsKey] = c.Attachments
	}
	words := []string{markerStart}
	var title string
	if json.Unmarshal(options[titleKey], &title) == nil && standsBare(title) {
		words = append(words, title)
		delete(options, titleKey)
	}
	if c.Type != code {
		words = append(words, "["+c.Type+"]")
	}
	for _, key := range slices.Sorted(maps.Keys(options)) {
		if slices.Contains(recordsOfARun, key) {
			continue
		}
		value := string(encode(options[key]))
		if !isPlainKey(key) {
			key = string(encode(key))
		}
		words = append(words, kindTags.Replace(key+"="+value))
	}
	return strings.Join(words, " ")
}

// standsBare reports whether a title would be read back from a marker without quotes.
func standsBare(title string) bool {
	return title != "" && title == strings.TrimSpace(title) && title == kindTags.Replace(title) &&
		!strings.ContainsAny(title, "=\r\n")
}

// readMarker returns a cell with the title, metadata and attachments in the text of a marker.
func readMarker(text string) entry {
	title, options := text, object{}
	for i := range text {
		if i > 0 && text[i] != ' ' {
			continue
		}
		if found, ok := readOptions(text[i:]); ok {
			title, options = strings.TrimSpace(text[:i]), found
			break
		}
	}
	if title != "" {
		options[titleKey] = encode(title)
	}
	attachments := options[attachmentsKey]
	delete(options, attachmentsKey)
	return entry{Metadata: options, Attachments: attachments}
}

// readOptions reads text that is nothing but pairs of key=JSON.
func readOptions(text string) (options object, ok bool) {
	options = object{}
	for text != "" {
		match := optionKey.FindStringSubmatch(text)
		if match == nil {
			return nil, false
		}
		text = text[len(match[0]):]
		var value json.RawMessage
		decoder := json.NewDecoder(strings.NewReader(text))
		if decoder.Decode(&value) != nil {
			return nil, false
		}
		key := match[1]
		if unquoted, err := strconv.Unquote(key); err == nil {
			key = unquoted
		}
		options[key], text = value, text[decoder.InputOffset():]
	}
	return options, true
}
