package stdlib

import "testing"

func TestAStackComesApartAndGoesBackTogether(t *testing.T) {
	snow, ice := Layer(Medium(1.5, 1e-6), 0.3), Layer(SeaIce, 2)
	floe := Stack(snow, Stack(ice, Seawater))
	layers := floe.Layers()
	if len(layers) != 2 || layers[0] != snow || layers[1] != ice || floe.Substrate() != Seawater || len(Land.Layers()) != 0 {
		t.Fatalf("layers %v on %v", layers, floe.Substrate())
	}
	if got := layers[1].EpsR(500 * KHz); got != 10 { // the report's Table 1
		t.Errorf("εr %v", got)
	}
	layers[0] = Layer(Land, 9)
	thicker := floe.WithLayer(1, Layer(ice, 3))
	if !thicker.same(Stack(snow, Layer(SeaIce, 3), Seawater)) || floe.Thickness() != 2.3 {
		t.Errorf("the copy is %v, and the original %v", thicker, floe)
	}
	ridge := func(g Ground) Ground { return Terrain(g, []float64{0, Km, 2 * Km}, []float64{0, 30, 0}) }
	if got := ridge(floe).WithLayer(1, Layer(ice, 3)); !got.same(ridge(thicker)) {
		t.Errorf("the copy of a terrain is %v", got)
	}
	expectFaults(t, map[string]func(){
		"no layer 2; WithLayer counts from 0": func() { floe.WithLayer(2, snow) },
		"must be a Layer":                     func() { floe.WithLayer(0, SeaIce) },
		"no layer to change":                  func() { Land.WithLayer(0, snow) },
		"not one stack":                       func() { Path(Section(floe, Km), Land).Layers() },
		"nothing under it":                    func() { snow.Substrate() },
	})
}
