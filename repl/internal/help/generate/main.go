// Generate copies the doc comments of package stdlib into the help data and the reference page.
// It runs in the folder of package help.
package main

import (
	"encoding/json"
	"log"
	"os"
	"strings"
)

func main() {
	files, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	for path, content := range files {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// generate returns the content of each generated file by its path.
func generate() (map[string]string, error) {
	entries, err := extract()
	if err != nil {
		return nil, err
	}
	var data strings.Builder
	encoder := json.NewEncoder(&data)
	encoder.SetIndent("", "\t")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(entries); err != nil {
		return nil, err
	}
	return map[string]string{
		"vocabulary.json":            data.String(),
		"../../../docs/reference.md": referencePage(entries),
	}, nil
}
