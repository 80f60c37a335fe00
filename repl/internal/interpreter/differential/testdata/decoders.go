package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"strings"
	"time"
)

func show(x any) {
	data, err := json.Marshal(x)
	fmt.Println(string(data), err)
}

func read(text string, target any) { fmt.Println(json.Unmarshal([]byte(text), target)) }

type Pol int

func (p Pol) MarshalText() ([]byte, error) { return []byte("vh"[p : p+1]), nil }

func (p *Pol) UnmarshalText(text []byte) error {
	i := strings.Index("vh", string(text))
	if i < 0 {
		return errors.New("no such polarization")
	}
	*p = Pol(i)
	return nil
}

type (
	Stamp  struct{ time.Time }
	Aerial struct {
		Pol    Pol
		Height float64
	}
	mast struct {
		Feed Pol
		Guys int
	}
	Trial struct {
		mast
		*Aerial
		image.Point
		At      Stamp `json:"at"`
		Spare   *Pol
		List    []Pol
		Pair    [2]Pol
		ByName  map[string]Aerial
		Extra   any
		Skipped Pol `json:"-"`
		hidden  Pol
	}
)

func innerMethods() {
	for _, text := range []string{
		`{"Feed":"h","Pol":"h","Height":3,"at":"2020-01-02T00:00:00Z","Spare":"h","List":["h","v"],"Pair":["h"],"X":4}`,
		`{"ByName":{"a":{"Pol":"h"}},"Extra":1,"Skipped":"v","hidden":"v"}`,
		`{"Spare":null,"List":null,"Pair":null,"ByName":null,"at":null,"Feed":null}`,
		`{}`, `null`, `{"List":[]}`, `{"Height":2}`,
		`{"Feed":"x"}`, `{"Feed":1}`, `{"Spare":1}`, `{"Feed":{}}`, `{"List":1}`, `{"List":[true]}`, `{"Height":""}`, `{"X":""}`,
		`{"ByName":{"a":{"Height":""}}}`, `{"ByName":{"a":1}}`, `{"ByName":[]}`, `{"at":1}`, `[]`, `{"List":`,
	} {
		spare := new(Pol)
		t := Trial{mast: mast{0, 3}, Spare: spare, List: []Pol{1, 1, 1}, Pair: [2]Pol{0, 1}, ByName: map[string]Aerial{"old": {}}, Skipped: 1, hidden: 1}
		read(text, &t)
		fmt.Println(*spare, t.Skipped, t.hidden)
		show(t)
	}
	read(`1`, new(Pol))

	decoder := json.NewDecoder(strings.NewReader(`[{"Extra":1}] [{"ByName":{"a":{"Hight":1}}}]`))
	decoder.UseNumber()
	decoder.DisallowUnknownFields()
	var trials []Trial
	fmt.Println(decoder.Decode(&trials))
	fmt.Printf("%T\n", trials[0].Extra)
	fmt.Println(decoder.Decode(&trials), decoder.Decode(&trials))
}

type (
	Tree struct {
		V      int
		Kids   []*Tree `json:",omitempty"`
		Halves [2]*Tree
		Up     *Tree `json:"-"`
		Any    any
	}
	Nest   []Nest
	Folder map[string]Folder
	Named  struct {
		Name string
		Kids []Named
	}
)

func (n *Named) MarshalJSON() ([]byte, error) { return json.Marshal(n.Name) }

func recursive() {
	var tree *Tree
	read(` {"V":1,"Kids":[{"V":2,"Halves":[null,{"V":3}]},null],"Any":[1]} `, &tree)
	tree.Kids[0].Up, tree.Any = tree, Nest{}
	show(tree)
	read(`{"Kids":[{"Halves":[{"V":"x"}]}],"V":9}`, tree)
	show(tree)

	var nest Nest
	var folder Folder
	read(`[[],[[]],null]`, &nest)
	read(`{"a":{"b":{}},"c":null}`, &folder)
	show([]any{nest, folder})
	read(`[1]`, &nest)

	ring := []Named{{Name: "a"}}
	ring[0].Kids = ring
	show(ring)
}

type (
	Level   float64
	Span    struct{ N int }
	Reading struct {
		A, B    Level  `json:",omitzero"`
		P, Q, R *Level `json:",omitzero"`
		S, T    Span   `json:",omitzero"`
		Plain   Level
	}
)

func (l Level) IsZero() bool { return l < 0 }
func (s *Span) IsZero() bool { return s.N == 1 }

func omitted() {
	r := Reading{A: -1, P: new(Level(-1)), Q: new(Level(0)), S: Span{1}, Plain: -1}
	for _, x := range []any{r, &r, map[string][]Reading{"a": {r}}, struct{ Reading }{r}, struct{ *Reading }{&r}} {
		show(x)
	}
}

type (
	Broken struct{}
	Fault  struct{}
)

func (Broken) MarshalJSON() ([]byte, error) { return []byte("{"), nil }
func (*Fault) Error() string                { return "fault" }

func mistakes() {
	show(Broken{})
	show(struct{ Inner Broken }{})
	read(`{}`, Tree{})
	read(`{}`, (*Tree)(nil))
	type guy struct{ Length float64 }
	type Stayed struct {
		*guy
		N int
	}
	list := []Stayed{{}, {}, {guy: &guy{}}}
	read(`[{"N":1},{"Length":2,"N":3},{"Length":4}]`, &list)
	show(list)
	read(`[{"N":1},{},{"Length":""}]`, &list)
	defer func() { fmt.Println(recover()) }()
	var target any = new(Fault) // it lacks a star
	errors.As(&Fault{}, target)
}

func main() {
	mistakes()
	innerMethods()
	recursive()
	omitted()
}
