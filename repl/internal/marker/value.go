package marker

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
)

// readValue reads the value that starts text, which is JSON or a Python literal, and returns it as JSON.
func readValue(text string) (value json.RawMessage, rest string, ok bool) {
	decoder := json.NewDecoder(strings.NewReader(text))
	if decoder.Decode(&value) == nil {
		return value, text[decoder.InputOffset():], true
	}
	return readPython(text)
}

var (
	pythonToken = regexp.MustCompile(`^\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\w.+-]+|[][(){}:,])`)
	inJSON      = map[string]string{"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}
)

// readPython translates a literal token by token, and leaves the grammar to JSON's.
func readPython(text string) (value json.RawMessage, rest string, ok bool) {
	for depth := 0; value == nil || depth > 0; {
		match := pythonToken.FindStringSubmatch(text)
		if match == nil {
			return nil, "", false
		}
		token := match[1]
		text = text[len(match[0]):]
		if translated, found := inJSON[token]; found {
			token = translated
		}
		switch token[0] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
			if n := len(value); n > 0 && value[n-1] == ',' {
				value = value[:n-1]
			}
		case '\'', '"':
			token = pythonString(token)
		case ',', ':':
		default:
			token += " " // or two numbers would join
		}
		value = append(value, token...)
	}
	return value, text, json.Valid(value)
}

// pythonString returns a quoted string as JSON. A backslash that starts no escape stands for itself.
func pythonString(quoted string) string {
	var b strings.Builder
	for text := quoted[1 : len(quoted)-1]; text != ""; {
		if strings.HasPrefix(text, `\'`) || strings.HasPrefix(text, `\"`) {
			text = text[1:]
		}
		r, _, rest, err := strconv.UnquoteChar(text, 0)
		if err != nil {
			r, rest = rune(text[0]), text[1:]
		}
		b.WriteRune(r)
		text = rest
	}
	encoded, _ := json.Marshal(b.String()) // a string cannot fail
	return string(encoded)
}
