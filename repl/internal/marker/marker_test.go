package marker

import (
	"encoding/json"
	"slices"
	"testing"
)

// The forms are those that Jupytext's percent format allows after the marker.
func TestRead(t *testing.T) {
	for text, want := range map[string]string{
		``:                            `{}`,
		`A title`:                     `A title{}`,
		`tags=["a"]`:                  `{"tags":["a"]}`,
		`tags=['a', 'it\'s',]`:        `{"tags":["a","it's"]}`,
		`Sum tags=('a',) hidden=True`: `Sum{"hidden":true,"tags":["a"]}`,
		`{"tags":["a"]}`:              `{"tags":["a"]}`,
		`Sum {"tags": ["a b"]}`:       `Sum{"tags":["a b"]}`,
		`a={'b': [1, None]} bare`:     `{"a":{"b":[1,null]},"bare":null}`,
		`"odd key"=1`:                 `{"odd key":1}`,
		`a=b, roughly`:                `a=b, roughly{}`,
		`The set {1, 2}`:              `The set {1, 2}{}`,
		`tags=["open"`:                `tags=["open"{}`,
		`At f=1 MHz over sea`:         `At f=1 MHz over sea{}`,
		`Ice h=3 m tags=["a"]`:        `Ice h=3 m{"tags":["a"]}`,
		`h=3m`:                        `h=3m{}`,
	} {
		title, options := Read(text)
		if encoded, err := json.Marshal(options); title+string(encoded) != want {
			t.Errorf("%s gives %q and %s, %v; want %s", text, title, encoded, err, want)
		}
	}
}

func TestTags(t *testing.T) {
	for text, want := range map[string][]string{
		`title`:                  {},
		`tags="slow"`:            {"slow"},
		`tags="a, b"`:            {"a", "b"},
		`tags=["a", "a", "", 7]`: {"a", "7"},
		`tags=None`:              {},
	} {
		if _, options := Read(text); !slices.Equal(Tags(options), want) {
			t.Errorf("%s gives %q, want %q", text, Tags(options), want)
		}
	}
}
