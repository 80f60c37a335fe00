package main

import (
	"bytes"
	"os"
	"testing"
)

func TestVocabularyTableIsCurrent(t *testing.T) {
	want, err := vocabularyFile()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../vocabulary_gen.go")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want) {
		t.Error("the vocabulary has changed: run go generate ./repl/... and commit the result")
	}
}
