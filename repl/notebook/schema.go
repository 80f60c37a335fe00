package notebook

import (
	"encoding/json"
	"maps"
	"regexp"
	"strings"

	"groundwave/repl/internal/marker"
)

var isCellID = regexp.MustCompile(`^[a-zA-Z0-9_-]{1,64}$`).MatchString

// conforming returns the cell as the schema of nbformat 4.5 wants it. A marker may give any value for
// any key; one that the schema refuses is kept, under "invalid_" and its key.
func (c entry) conforming() entry {
	metadata := object{}
	for key, value := range c.Metadata {
		if !conforms(key, value) {
			key = "invalid_" + key
		}
		metadata[key] = value
	}
	if metadata["tags"] != nil {
		metadata["tags"] = encode(marker.Tags(metadata))
	}
	if c.Attachments != nil && (c.Type == code || !areAttachments(c.Attachments)) {
		metadata["invalid_"+attachmentsKey], c.Attachments = c.Attachments, nil
	}
	if c.Metadata = metadata; c.Type != code {
		c.Count, c.Outputs = nil, nil
		return c
	}
	if c.Count == nil {
		c.Count = encode(nil)
	}
	if c.Outputs == nil {
		c.Outputs = []json.RawMessage{}
	}
	return c
}

func conforms(key string, value json.RawMessage) bool {
	switch key {
	case "name":
		var name string
		return json.Unmarshal(value, &name) == nil && name != "" && !strings.Contains(name, "\n")
	case "format":
		return holds[string](value)
	case "collapsed":
		return holds[bool](value)
	case "scrolled":
		return holds[bool](value) || string(value) == `"auto"`
	case "jupyter":
		return holds[object](value)
	case "execution":
		return holds[map[string]string](value)
	}
	return true
}

// holds reports whether value is JSON of the type T, and not null.
func holds[T any](value json.RawMessage) bool {
	var v *T
	return json.Unmarshal(value, &v) == nil && v != nil
}

func areAttachments(value json.RawMessage) bool {
	var byName map[string]object
	if json.Unmarshal(value, &byName) != nil || byName == nil {
		return false
	}
	for bundle := range maps.Values(byName) {
		for mime, data := range bundle {
			if !strings.HasSuffix(mime, "json") && !holds[multiline](data) {
				return false
			}
		}
	}
	return true
}
