// Package help serves the vocabulary's doc comments, which go generate copies into vocabulary.json.
package help

//go:generate go run ./generate

import (
	_ "embed"
	"encoding/json"
	"go/doc/comment"
	"slices"
	"strings"
	"sync"

	"groundwave/stdlib/host"
)

// Entry documents one function, type or method, or a group of constants or variables.
type Entry struct {
	Names       []string // a method's is "Type.Method"
	Topic       string
	Declaration string
	Doc         string // in doc comment syntax, without the example
	Example     string
}

//go:embed vocabulary.json
var vocabulary []byte

// Entries returns the whole vocabulary, topic by topic.
var Entries = sync.OnceValue(func() (entries []Entry) {
	if err := json.Unmarshal(vocabulary, &entries); err != nil {
		panic(err) // the file is generated from the same type
	}
	return entries
})

// Find returns the entry for a name such as "Stack" or "Link.PathLoss".
func Find(name string) (Entry, bool) {
	for _, e := range Entries() {
		if slices.Contains(e.Names, name) {
			return e, true
		}
	}
	return Entry{}, false
}

// Search returns the entries whose names, or failing that whose text, hold word in any letter case.
func Search(word string) []Entry {
	word = strings.ToLower(word)
	var byName, byText []Entry
	for _, e := range Entries() {
		if slices.ContainsFunc(e.Names, func(name string) bool { return strings.Contains(strings.ToLower(name), word) }) {
			byName = append(byName, e)
		} else if strings.Contains(strings.ToLower(e.Doc+e.Declaration), word) {
			byText = append(byText, e)
		}
	}
	if len(byName) > 0 {
		return byName
	}
	return byText
}

// Methods returns the names of a type's methods.
func Methods(typeName string) []string {
	var methods []string
	for _, e := range Entries() {
		if method, ok := strings.CutPrefix(e.Names[0], typeName+"."); ok {
			methods = append(methods, method)
		}
	}
	return methods
}

// width is the length of a line of help in a terminal.
const width = 78

// Display gives the entry as text and as Markdown.
func (e Entry) Display() host.Display {
	text := e.Declaration + "\n\n" + e.text(width)
	markdown := "```go\n" + e.Declaration + "\n```\n\n" + e.Markdown(func(string) string { return "" })
	if methods := Methods(e.Names[0]); methods != nil {
		text += "\n" + hang("Methods: ", methods...) + "\n"
		markdown += "\nMethods: " + strings.Join(methods, ", ") + "\n"
	}
	if e.Example != "" {
		text += "\nExample:\n    " + strings.ReplaceAll(e.Example, "\n", "\n    ")
		markdown += "\nExample:\n\n```go\n" + e.Example + "\n```\n"
	}
	return host.Display{Text: strings.ReplaceAll(strings.TrimSpace(text), "\t", "    "), Markdown: markdown}
}

// Summary returns the names, over the first sentence.
func (e Entry) Summary() string {
	paragraph, _, _ := strings.Cut(e.text(-1), "\n")
	sentence, _, _ := strings.Cut(paragraph, ". ")
	return hang("", e.Names...) + "\n" + hang("    ", strings.TrimSuffix(sentence, ".")+".")
}

// Markdown returns the prose, with each name in brackets linked to url(name) unless that is empty.
func (e Entry) Markdown(url func(name string) string) string {
	printer := comment.Printer{DocLinkURL: func(link *comment.DocLink) string {
		return url(strings.TrimPrefix(link.Recv+"."+link.Name, "."))
	}}
	return string(printer.Markdown(e.parse()))
}

func (e Entry) text(width int) string {
	printer := comment.Printer{TextWidth: width}
	return string(printer.Text(e.parse()))
}

// parse takes a capitalised word in brackets for a link; an index such as Z[j][i] is left alone.
func (e Entry) parse() *comment.Doc {
	parser := comment.Parser{LookupSym: func(string, string) bool { return true }}
	return parser.Parse(e.Doc)
}

// Index lists the names under their topics. A method has a dot in place of its type.
func Index() string {
	var topics []string
	names := map[string][]string{}
	for _, e := range Entries() {
		if names[e.Topic] == nil {
			topics = append(topics, e.Topic)
		}
		for _, name := range e.Names {
			if name = name[max(strings.Index(name, "."), 0):]; !slices.Contains(names[e.Topic], name) {
				names[e.Topic] = append(names[e.Topic], name)
			}
		}
	}
	lines := make([]string, len(topics))
	for i, topic := range topics {
		lines[i] = topic + "\n" + hang("  ", names[topic]...)
	}
	return strings.Join(lines, "\n")
}

// hang fills lines with words, under a hanging indent as wide as the label.
func hang(label string, words ...string) string {
	printer := comment.Printer{TextPrefix: strings.Repeat(" ", len(label)), TextWidth: width - len(label)}
	text := printer.Text(new(comment.Parser).Parse(strings.Join(words, " ")))
	return label + strings.TrimSpace(string(text))
}
