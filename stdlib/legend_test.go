package stdlib

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func fourLayers(sigma, thickness float64) Ground {
	return Stack(Layer(Medium(1.5, 1e-6), 0.3), Layer(Medium(6, sigma), thickness), Layer(SeaIce, 1), Layer(Medium(8, 0.01), 1), Seawater)
}

// sweptPlot has a curve for each value, with the labels of a link's but with no need to solve it.
func sweptPlot(values []float64, link func(v float64) Link) *Figure {
	f := Plot()
	for i, v := range values {
		f.Add(link(v).curve(distanceAxis, []float64{Km, 2 * Km}, pathLossAxis, []float64{0, float64(i)}))
	}
	return f
}

func overGround(ground func(v float64) Ground) func(float64) Link {
	return func(v float64) Link { return Link{Freq: MHz, Ground: ground(v)} }
}

func legendText(f *Figure) string {
	c := f.drawing()
	parts := []string{joinTraits(c.Heading)}
	for _, s := range c.Series {
		parts = append(parts, s.Label)
	}
	return strings.Join(stated(parts), " | ")
}

func TestLegendNamesWhatWasSwept(t *testing.T) {
	for want, ground := range map[string]func(v float64) Ground{
		"4 layers (3.3 m) on sea water, 1 MHz | σ of layer 2 = 1 S/m | σ of layer 2 = 2 S/m": func(v float64) Ground { return fourLayers(v, 1) },

		"4 layers on sea water, 1 MHz | thickness of layer 2 = 1 m | thickness of layer 2 = 2 m": func(v float64) Ground { return fourLayers(1, v) },

		"4 layers (4 m) on sea water, 1 MHz | εr of layers 1–4 = 1 | εr of layers 1–4 = 2": func(v float64) Ground {
			return Stack(append(slices.Repeat([]Ground{Layer(Medium(v, 0), 1)}, 4), Seawater)...)
		},
		"soil, 1 MHz | σ = 1 S/m | σ = 2 S/m": func(v float64) Ground { return Medium(15, v).Named("soil") },

		"floe, 1 MHz | σ of the substrate = 1 S/m | σ of the substrate = 2 S/m": func(v float64) Ground {
			return Stack(Layer(SeaIce, 1), Medium(80, v)).Named("floe")
		},
		"path of 4 sections (4 km), 1 MHz | thickness of layer 1 of section 3 = 1 m | thickness of layer 1 of section 3 = 2 m": func(v float64) Ground {
			return Path(Section(Land, Km), Section(Seawater, Km), Section(seaIceOf(v), Km), Section(Land, Km))
		},
		"1 MHz | 1 m sea ice on sea water | 2 m sea ice on sea water": func(v float64) Ground { return seaIceOf(v) },
	} {
		printsAs(t, want, legendText(sweptPlot([]float64{1, 2}, overGround(ground))))
	}

	grounds := []Ground{fourLayers(0.1, 1), fourLayers(0.2, 1)}
	f := Plot(SweepGrounds(grounds, func(Ground) Curve { return Points([]float64{1}, []float64{1}) })...)
	printsAs(t, "4 layers (3.3 m) on sea water | σ of layer 2 = 0.1 S/m | σ of layer 2 = 0.2 S/m", legendText(f))
}

func TestLegendNamesWhatWasSweptInADifference(t *testing.T) {
	gains := func(sigmas ...float64) *Figure {
		f, sea := Plot(), sweptPlot([]float64{0}, overGround(func(float64) Ground { return Seawater })).curves[0]
		for _, c := range sweptPlot(sigmas, overGround(func(v float64) Ground { return fourLayers(v, 1) })).curves {
			f.Add(sea.Minus(c))
		}
		return f
	}
	printsAs(t, "sea water minus 4 layers (3.3 m) on sea water, 1 MHz | σ of layer 2 = 1 S/m | σ of layer 2 = 2 S/m", legendText(gains(1, 2)))
	printsAs(t, "σ of layer 2 (S/m)", gains(LinSpace(0.1, 0.8, 8)...).drawing().Z.Quantity)
}

func TestManyCurvesTakeAColourScale(t *testing.T) {
	record(t)
	for want, link := range map[string]func(v float64) Link{
		"σ of layer 2 (S/m): 4 layers (3.3 m) on sea water, 1 MHz": overGround(func(v float64) Ground { return fourLayers(v, 1) }),
		"Thickness of sea ice (m): sea ice on sea water, 1 MHz":    overGround(func(v float64) Ground { return seaIceOf(v) }),
		"σ (S/m): εr 15, 1 MHz":                                    overGround(func(v float64) Ground { return Medium(15, v) }),
		"Length of land (m): land, then sea water, 1 MHz":          overGround(func(v float64) Ground { return Path(Section(Land, v), Seawater) }),
		"Frequency (Hz): land":                                     func(v float64) Link { return Link{Freq: v, Ground: Land} },
		"Receiver height (m): land, 1 MHz":                         func(v float64) Link { return Link{Freq: MHz, Ground: Land, RxHeight: v} },
	} {
		values := LinSpace(250, 2000, 8) // from m to km, and from Hz to kHz
		f := sweptPlot(values, link)
		c := f.drawing()
		printsAs(t, want, fmt.Sprintf("%v: %s", c.Z.Quantity, legendText(f)))
		for i, s := range c.Series {
			if !s.Graded || s.Z != values[i] {
				t.Errorf("%s: curve %d is graded (%v) at %g, want %g", want, i, s.Graded, s.Z, values[i])
			}
		}
	}

	ice := overGround(func(v float64) Ground { return seaIceOf(v) })
	printsAs(t, "sea ice on sea water, 1 MHz | measured", legendText(sweptPlot(LinSpace(1, 8, 8), ice).Add(Curve{Label: "measured"})))
	named := sweptPlot(LinSpace(1, 8, 8), ice).Legend(strings.Fields("1 2 3 4 5 6 7 8")...)
	for _, f := range []*Figure{named, sweptPlot(LinSpace(1, 7, 7), ice), sweptPlot(LinSpace(1, 8, 8), ice).Legend()} {
		if f.drawing().Series[0].Graded {
			t.Errorf("%s has a colour scale", legendText(f))
		}
	}
	bands := Plot()
	for _, width := range LinSpace(100, 800, 8) {
		bands.Add(straight(snrAxis, 0, width, Link{}.radioTraits(Radio{Bandwidth: width})...))
	}
	printsAs(t, "Bandwidth (Hz): 1 kW", fmt.Sprintf("%v: %s", bands.drawing().Z.Quantity, legendText(bands)))
	rows := SweepGrid([]float64{1, 2}, LinSpace(1, 9, 9), func(x, y float64) float64 { return x * y }).YAxis("Depth", "m")
	expectWords(t, Plot(rows.Curves()...), "Depth (m)")
}

func inAir(refractivity, scaleHeight float64) Link {
	return Link{Freq: MHz, Ground: Seawater, Atmosphere: Atmosphere{refractivity, scaleHeight}}
}

func overHill(height, place, width float64) Link {
	return Link{Freq: MHz, Ground: Terrain(Land, []float64{0, place - width, place, place + width}, []float64{0, 0, height, 0})}
}

func TestLegendNamesASweptAirWindOrTerrain(t *testing.T) {
	windy := func(waves Waves) Link { return Link{Freq: MHz, Ground: RoughSea(Seawater, waves)} }
	for _, c := range []struct {
		link        func(v float64) Link
		legend, bar string
	}{
		{func(v float64) Link { return inAir(315+v, 0) }, "sea water, 1 MHz | surface refractivity = 315 | surface refractivity = 316", "Surface refractivity"},
		{func(v float64) Link { return inAir(300, 7350+1000*v) }, "sea water, 1 MHz, surface refractivity = 300 | scale height = 7.35 km | scale height = 8.35 km", "Scale height (m)"},
		{func(v float64) Link { return windy(Waves{Wind: v}) }, "sea water, 1 MHz | wind speed = 0 m/s | wind speed = 1 m/s", "Wind speed (m/s)"},
		{func(v float64) Link { return windy(Waves{Wind: 5, Direction: v}) }, "sea water, wind speed = 5 m/s, 1 MHz | wind direction = 0° | wind direction = 1°", "Wind direction (°)"},
		{func(v float64) Link { return windy(Waves{Wind: 1 + v, Spectrum: Phillips}) }, "sea water, Phillips, 1 MHz | wind speed = 1 m/s | wind speed = 2 m/s", "Wind speed (m/s)"},
		{func(v float64) Link { return overHill(10*v, 9*Km, Km) }, "land with terrain, 1 MHz | highest point = 0 m | highest point = 10 m", "Highest point (m)"},
		{func(v float64) Link { return overHill(-10*v, 9*Km, Km) }, "land with terrain, 1 MHz | lowest point = 0 m | lowest point = -10 m", "Lowest point (m)"},
		{func(v float64) Link { return overHill(99-v/9, (9+v)*Km, Km) }, "land with terrain, 1 MHz | distance of the highest point = 9 km | distance of the highest point = 10 km", "Distance of the highest point (m)"},
		{func(v float64) Link { return overHill(100, 9*Km, (1+v)*Km) }, "land with terrain, 1 MHz | steepest slope = 0.1 | steepest slope = 0.05", "Steepest slope"},
	} {
		printsAs(t, c.legend, legendText(sweptPlot([]float64{0, 1}, c.link)))
		printsAs(t, c.bar, sweptPlot(LinSpace(0, 7, 8), c.link).drawing().Z.Quantity)
	}
	printsAs(t, "1 MHz | land | sea water in a 5 m/s wind", legendText(sweptPlot([]float64{0, 1}, func(v float64) Link {
		return []Link{{Freq: MHz, Ground: Land}, windy(Waves{Wind: 5})}[int(v)]
	})))
}

func TestCurvesNamedInALoopTakeAColourScale(t *testing.T) {
	named := func(format string, scale float64) *Figure {
		f := sweptPlot(LinSpace(1, 8, 8), overGround(func(v float64) Ground { return seaIceOf(v) }))
		for i, c := range f.curves {
			f.curves[i] = c.Named(fmt.Sprintf(format, scale*float64(i+1)))
		}
		return f
	}
	for format, want := range map[string]string{
		"%g m":            "Thickness of sea ice (m): sea ice on sea water, 1 MHz",
		"%.1fm of ice":    "Thickness of sea ice (m): sea ice on sea water, 1 MHz",
		"%g km":           "(m): 1 MHz", // not the thickness, and so not named
		"%g cm of snow":   "Snow (m): 1 MHz",
		"%g kHz":          "Frequency (Hz): 1 MHz",
		"v = %g km/h":     "v (km/h): 1 MHz",
		"%g mV/m":         "(mV/m): 1 MHz",
		"h=%g m":          "h (m): 1 MHz",
		"N = %g, by day":  "N: by day, 1 MHz",
		"wind %g kn, raw": "Wind (kn): raw, 1 MHz",
	} {
		f := named(format, 1)
		printsAs(t, want, fmt.Sprintf("%v: %s", f.drawing().Z.Quantity, legendText(f)))
	}
	printsAs(t, "Thickness of sea ice (m)", named("%g cm", 100).drawing().Z.Quantity)
	if s := named("σ %.0e", 1e-3).drawing().Series[2]; !s.Graded || s.Z != 3e-3 {
		t.Errorf("the third curve is graded (%v) at %g", s.Graded, s.Z)
	}
	for _, f := range []*Figure{named("core %g", 1), named("run %g, raw", 1), named("%g m", 1).Legend(strings.Fields("1m 2m 3m 4m 5m 6m 7m 8m")...)} {
		if f.drawing().Series[0].Graded {
			t.Errorf("%s has a colour scale", legendText(f))
		}
	}
}
