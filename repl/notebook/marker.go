package notebook

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/marker"
)

// A marker is written as Jupytext writes it: // %% Title [markdown] tags=["answer"]
const markerStart = "// %%"

const (
	titleKey       = "title"
	attachmentsKey = "attachments"
	depthKey       = "cell_depth" // of a sub-cell, whose marker has that many more percent signs
	maxDepth       = 200
)

// recordsOfARun are metadata that mean nothing without the outputs.
var recordsOfARun = []string{"execution", "ExecuteTime", "trusted"}

// kindTags disguises, inside JSON, what would set the kind of a cell.
var kindTags = strings.NewReplacer("[markdown]", `[\u006darkdown]`, "[md]", `[\u006dd]`, "[raw]", `[\u0072aw]`)

// marker is the line that opens the cell in a script. It is a sub-cell's only if asked.
func (c entry) marker(subCell bool) string {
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
	maps.DeleteFunc(options, func(key string, _ json.RawMessage) bool { return slices.Contains(recordsOfARun, key) })
	var depth int
	if json.Unmarshal(options[depthKey], &depth) == nil && subCell && 0 < depth && depth <= maxDepth && len(words)+len(options) > 2 {
		words[0] += strings.Repeat("%", depth) // with nothing after them, the signs would be a mere rule
		delete(options, depthKey)
	}
	for _, key := range slices.Sorted(maps.Keys(options)) {
		value := string(encode(options[key]))
		if !marker.IsPlainKey(key) {
			key = string(encode(key))
		}
		words = append(words, kindTags.Replace(key+"="+value))
	}
	return strings.Join(words, " ")
}

// standsBare reports whether a title would be read back from a marker without quotes.
func standsBare(title string) bool {
	return title != "" && title == strings.TrimSpace(title) && title == kindTags.Replace(title) &&
		!strings.ContainsAny(title, "={\r\n")
}

// readMarker returns a cell with the type, title, metadata and attachments in the marker of a piece.
func readMarker(piece cell.Cell) entry {
	title, options := marker.Read(piece.Title)
	if title != "" {
		options[titleKey] = encode(title)
	}
	if piece.Depth > 0 {
		options[depthKey] = encode(piece.Depth)
	}
	attachments := options[attachmentsKey]
	delete(options, attachmentsKey)
	return entry{Type: cellTypes[piece.Kind], Metadata: options, Attachments: attachments}
}
