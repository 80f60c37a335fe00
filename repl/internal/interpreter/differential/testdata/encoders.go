package main

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"reflect"
	"strings"
	"text/template"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg/draw"

	"groundwave/stdlib"
)

type (
	dB   float64
	Site struct {
		Name string
		stdlib.Link
	}
	Antenna struct {
		Height float64
		Gain   dB `json:"gain.dBi"`
	}
	base  struct{ ID int }
	Setup struct {
		base
		*Antenna
		*image.Point
		Others  []Antenna
		ByName  map[string][]dB
		Mast    Antenna `json:"mast"`
		Link    stdlib.Link
		scratch *Setup
	}
	Frame struct {
		image.Rectangle
		plotter.XYs
	}
	Tagged struct {
		image.Point `json:"at" xml:"at"`
		Next        *Tagged `json:"-" xml:"-"`
	}
	Stamp   time.Time
	Instant struct{ time.Time }
	Shape   interface{ Area() float64 }
	Square  struct{ Side float64 }
	Holder  struct {
		Data  any
		Shape Shape
	}
	Level   int
	Counter int
	Broken  struct{}
	Tree    struct {
		Loss   dB `json:",omitempty"`
		Halves [2]*Tree
		Named  map[string]Tree `json:",omitempty"`
	}
)

func (s Square) Area() float64                { return s.Side * s.Side }
func (l Level) MarshalText() ([]byte, error)  { return []byte(strings.Repeat("<", int(l))), nil }
func (*Counter) MarshalJSON() ([]byte, error) { return []byte(`"many"`), nil }
func (Broken) MarshalJSON() ([]byte, error)   { return nil, io.EOF }
func (l *Level) UnmarshalText(text []byte) error {
	*l = Level(len(text))
	return nil
}

func marshal(x any) {
	data, err := json.Marshal(x)
	fmt.Println(string(data), err, errors.Is(err, io.EOF))
}

func jsonEncoding() {
	marshal(Setup{base: base{1}, Antenna: &Antenna{2, 3}, Point: &image.Point{4, 5}}.Others)
	marshal(Frame{image.Rect(1, 2, 3, 4), plotter.XYs{{X: 5, Y: 6}}})
	marshal(struct {
		base
		*Antenna
		*image.Point
	}{base{1}, &Antenna{2, 3}, nil})
	marshal(Tagged{Point: image.Pt(1, 2)})
	marshal([]any{Stamp(time.Unix(0, 0)), Instant{time.Unix(0, 0).UTC()}, Level(2), (*Level)(nil), Holder{dB(1), Square{2}}})
	marshal(&Tree{Loss: 1, Halves: [2]*Tree{{Named: map[string]Tree{"a": {Loss: 2}}}}})
	type entry struct {
		When     Instant `json:",omitzero"`
		Level    Level   `json:",omitempty"`
		Counter  Counter
		Counters []Counter
		Next     *entry
	}
	marshal(entry{Counters: []Counter{1}, Next: &entry{When: Instant{time.Unix(0, 0).UTC()}, Level: 1}})
	marshal(Broken{})
	marshal([]any{Holder{Data: Broken{}}})
	type action func()
	marshal([]any{struct{ Do action }{}})
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	fmt.Println(encoder.Encode(map[string]any{"level": Level(1), "at": Antenna{}}))
}

func jsonDecoding() {
	var site Site
	fmt.Println(json.Unmarshal([]byte(`{"Name": "a", "Freq": 5e5, "TxHeight": 3}`), &site), site.Name, site.Freq, site.TxHeight)
	fmt.Println(json.Unmarshal([]byte(`{"Freq": true}`), &site))
	for _, text := range []string{
		`{"ID": 1, "Height": 2, "X": 3, "scratch": {}}`, `{"ID": "x"}`, `{"gain.dBi": []}`, `{"X": 1.5}`, `{"mast": 1}`, `[]`,
		`{"mast": {"Height": {}}}`, `{"Others": [{"gain.dBi": ""}]}`, `{"Others": {}}`, `{"ByName": {"a": [true]}}`, `{"Link": {"Freq": ""}}`,
	} {
		var s Setup
		fmt.Println(json.NewDecoder(strings.NewReader(text)).Decode(&s), s.ID, s.Antenna, s.Point)
	}
	var gain dB
	var level Level
	fmt.Println(json.Unmarshal([]byte(`"3"`), &gain), json.Unmarshal([]byte(`3`), (*dB)(nil)), json.Unmarshal([]byte(`"abc"`), &level), level)

	antenna, square := &Antenna{}, &Square{}
	h := Holder{antenna, square}
	fmt.Println(json.Unmarshal([]byte(`{"Data": {"Height": 7}, "Shape": {"Side": 2}}`), &h), *antenna, h.Data == any(antenna), h.Shape.Area())
	fmt.Println(json.Unmarshal([]byte(`{"Shape": {"Side": 2}}`), new(Holder)))
	fmt.Println(json.Unmarshal([]byte(`{"Data": {"gain.dBi": ""}}`), &h), json.Unmarshal([]byte(`{"Height": ""}`), &h.Data))
}

func otherEncoders() {
	type result struct {
		Antenna
		base
		Loss    dB
		Shapes  []Shape
		scratch int
	}
	var stream bytes.Buffer
	r := result{Antenna{1, 2}, base{3}, 4, []Shape{Square{5}}, 6}
	fmt.Println(gob.NewEncoder(io.Discard).Encode(Holder{Data: dB(1)}), gob.NewEncoder(io.Discard).Encode(struct{ loss dB }{}) != nil)
	gob.Register(Square{})
	var back result
	fmt.Println(gob.NewEncoder(&stream).Encode(r), gob.NewDecoder(&stream).Decode(&back), back, back.Shapes[0].Area())

	for _, x := range []any{r, &r.Antenna, []Square{{1}, {2}}, Tagged{}, Frame{}, []any{dB(1), Square{2}}, struct{ M map[string]dB }{}} {
		data, err := xml.Marshal(x)
		fmt.Println(string(data), err)
	}
	var frame Frame
	fmt.Println(xml.Unmarshal([]byte("<f><Max><X>3</X></Max></f>"), &frame), frame.Max)

	type header struct {
		Size uint16
		_    [2]byte
		Gain dB
	}
	var h header
	fmt.Println(binary.Read(strings.NewReader("\x01\x00ab12345678"), binary.LittleEndian, &h), h, binary.Write(io.Discard, binary.BigEndian, base{}))

	functions := template.FuncMap{"twice": func(a Antenna) dB { return 2 * a.Gain }}
	for _, text := range []string{"{{.r.Height}} {{.r.ID}} {{twice .r.Antenna}} {{.dot.Y}} {{if .zero}}?{{end}}", "{{.r.scratch}}"} {
		fmt.Println(template.Must(template.New("t").Funcs(functions).Parse(text)).Execute(os.Stdout, map[string]any{"r": r, "zero": dB(0), "dot": struct{ plotter.XY }{}}))
	}
	_, err := fmt.Sscan("1", &back)
	fmt.Println(err)

	v := reflect.ValueOf(&r).Elem()
	promoted, _ := reflect.TypeOf(r).FieldByName("Gain")
	fmt.Println(v.Field(4).CanSet(), v.Type().Field(4).Name, v.FieldByName("Height"), promoted.Type, promoted.Index)
	fmt.Println(reflect.DeepEqual([]any{&Tagged{Next: &Tagged{}}}, []any{&Tagged{Next: &Tagged{}}}), reflect.DeepEqual([]any{dB(1)}, []any{1.0}))
}

type loud struct{ Wait time.Duration }

func printing() {
	type setting struct {
		key   string
		value any
		table map[string]any
		err   error
		loud
	}
	s := setting{"k", []any{dB(3), [1]any{Square{1}}, time.Second, nil}, map[string]any{"a": Level(1)}, nil, loud{time.Second}}
	fmt.Printf("%v\n%+v\n%#v\n%6.1f\n", s, s, s, s)
	fmt.Printf("%v %#v %T\n", struct{ V any }{dB(1)}, map[string]any{"a": []any{dB(1)}}, []any{dB(1)})
	fmt.Println(strings.HasPrefix(fmt.Sprint([]any{&Square{}}), "[0x"), fmt.Sprintf("%v", 1, dB(2), 3))
}

type (
	measured struct {
		plotter.XYs
		plotter.XErrors
		plotter.YErrors
	}
	band struct{ low, high float64 }
)

func (band) Plot(draw.Canvas, *plot.Plot)                  {}
func (b band) DataRange() (xmin, xmax, ymin, ymax float64) { return 0, 1, b.low, b.high }

func plotting() {
	m := measured{plotter.XYs{{X: 1, Y: 50}}, plotter.XErrors{{Low: 3, High: 4}}, plotter.YErrors{{Low: 1, High: 2}}}
	bars, err := plotter.NewXErrorBars(m)
	fmt.Println(bars.XErrors, err)
	p := plot.New()
	fmt.Println(plotutil.AddErrorBars(p, m), plotutil.AddLinePoints(p, "m", m), plotutil.AddYErrorBars(p, m), p.X.Min, p.X.Max, p.Y.Min, p.Y.Max)
	p.Add(band{-5, 70})
	fmt.Println(p.Y.Min, p.Y.Max)
}

func shifting() {
	x, u := -5, uint8(5)
	u >>= 1 << 63
	fmt.Println(x<<(1<<63), x>>(1<<64-1), x>>1e19, u)
}

func main() {
	jsonEncoding()
	jsonDecoding()
	otherEncoders()
	printing()
	plotting()
	shifting()
}
