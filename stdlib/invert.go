package stdlib

import (
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/solver/design"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// Measured is the data for [Link.Invert]. Give one of PathLoss, BasicLoss and Field. Each of the other
// lists has one value for every measurement, or one for all. A NaN level is left out, with a warning.
//
// Example:
//
//	synthetic := Measured{Distance: []float64{150 * Km}, Freq: []float64{300 * KHz, 1 * MHz, 3 * MHz},
//		PathLoss: []float64{58.3, 62.0, 125.2}, Error: 0.5}
//	Link{Ground: Stack(Layer(SeaIce, 1*Meter), Seawater)}.Invert(synthetic, Search{MaxThickness: 5 * Meter})
type Measured struct {
	Distance  []float64 // m
	Freq      []float64 // Hz; the link's Freq unless set
	PathLoss  []float64 // dB, as Link.PathLoss gives it
	BasicLoss []float64 // dB, as Link.BasicLoss gives it
	Field     []float64 // dB(µV/m), from the link's Power
	Error     float64   // standard deviation of a measurement in dB; estimated from the fit unless set
	Errors    []float64 // in place of Error, one for each measurement
}

// Search says what [Link.Invert] fits, and within what bounds. Set MaxThickness to fit a thickness,
// MinSigma and MaxSigma to fit a conductivity, or all three. On a path the thickness is the mean over the
// sections that have the layer, and they keep their proportions. With bounds on σ alone, ground with no
// layers gets a conductivity for each section; sea that lies above the bounds stays as it is.
//
// Example:
//
//	synthetic := Measured{Distance: []float64{50 * Km, 200 * Km, 400 * Km, 600 * Km}, PathLoss: []float64{51.7, 65.2, 79.6, 92.7}, Error: 0.1}
//	both := Search{MinThickness: 1 * Meter, MaxThickness: 4 * Meter, MinSigma: 1e-4, MaxSigma: 1e-2}
//	Link{Freq: 1 * MHz, Ground: Stack(Layer(SeaIce, 1*Meter), Seawater)}.Invert(synthetic, both)
type Search struct {
	MinThickness, MaxThickness float64 // m
	MinSigma, MaxSigma         float64 // S/m; set both to fit the conductivity
	Layer                      int     // the layer to fit, 1 for the top; all layers together unless set
}

// Estimate is a fitted quantity, with its uncertainty.
//
// Example:
//
//	synthetic := Measured{Distance: []float64{100 * Km, 400 * Km, 1000 * Km}, PathLoss: []float64{54.2, 64.4, 75.6}, Error: 0.2}
//	link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 1*Meter), Seawater)}
//	var h Estimate = link.Invert(synthetic, Search{MaxThickness: 10 * Meter}).Thickness
//	fmt.Printf("%.2f m, between %.2f and %.2f\n", h.Value, h.Low, h.High)
type Estimate struct {
	Value     float64
	StdErr    float64 // standard error
	Low, High float64 // the 95 % interval, which need not be symmetric
}

// String gives the value and its standard error, to two digits of the error.
func (e Estimate) String() string {
	if e.StdErr == 0 {
		return shown(e.Value)
	}
	return e.rounded(e.Value) + " ± " + e.rounded(e.StdErr)
}

func (e Estimate) rounded(v float64) string {
	if e.StdErr == 0 {
		return shown(v)
	}
	decimals := min(max(1-math.Floor(math.Log10(e.StdErr)), 0), 15)
	return fmt.Sprintf("%.*f", int(decimals), v)
}

// cells gives the estimate times a factor, and its interval, for a table.
func (e Estimate) cells(factor float64) []string {
	e = Estimate{factor * e.Value, factor * e.StdErr, factor * e.Low, factor * e.High}
	if e.StdErr == 0 {
		return []string{e.String(), "as given"}
	}
	return []string{e.String(), e.rounded(e.Low) + " to " + e.rounded(e.High)}
}

// Fit is the result of [Link.Invert], or one of its rivals.
//
// Example:
//
//	synthetic := Measured{Distance: []float64{10 * Km, 50 * Km}, PathLoss: []float64{110.8, 140.4}, Error: 0.5}
//	link := Link{Freq: 7 * MHz, Ground: Stack(Layer(SeaIce, 1*Meter), Seawater)}
//	var fit Fit = link.Invert(synthetic, Search{MaxThickness: 20 * Meter})
//	for _, rival := range fit.Rivals {
//		fmt.Println(rival.Thickness, rival.Plausible)
//	}
//	Plot(fit.Misfit)
type Fit struct {
	Thickness Estimate   // m; exact unless it was fitted
	Sigma     Estimate   // S/m; exact unless it was fitted
	Link      Link       // the link over the fitted ground
	RMS       float64    // root-mean-square residual in dB
	Plausible bool       // whether the data allow it beside the best, at 99 % confidence
	Rivals    []Fit      // the other local minima, best first: all the plausible ones, or else the best three
	Misfit    Curve      // RMS against thickness, or against Sigma if that alone was fitted; empty in a rival
	Sigmas    []Estimate // S/m, of each section of a ground with no layers; Sigma is the first that was fitted
}

// Invert fits the link's ground to measured losses or fields: the thickness of its layers, their
// conductivity, or the conductivity of uniform ground or of each section of a path. It searches the whole
// range, so the link's own values do not matter. Different grounds can give the same loss: it lists the
// rivals, and warns if the data cannot rule them out.
//
// Example:
//
//	synthetic := Measured{Distance: []float64{100 * Km, 400 * Km, 1000 * Km}, PathLoss: []float64{54.2, 64.4, 75.6}}
//	link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 1*Meter), Seawater)}
//	Show(link.Invert(synthetic, Search{MaxThickness: 10 * Meter}))
//	meter := Measured{Distance: []float64{10 * Km, 30 * Km, 60 * Km}, Field: []float64{85.2, 68.7, 55.4}}
//	Link{Freq: 1 * MHz, Ground: Medium(15, 0.01)}.Invert(meter, Search{MinSigma: 1e-4, MaxSigma: 0.1})
func (l Link) Invert(measured Measured, search Search) Fit {
	found := must(design.Invert(cellContext(), l.forSolver(), measured.observations(l), design.Search(search)))
	warn(found.Warnings)
	fits := make([]Fit, len(found.Solutions))
	for i, s := range found.Solutions {
		l.Ground = fromSolver(s.Ground)
		fits[i] = Fit{Thickness: Estimate(s.Thickness), Sigma: Estimate(s.Sigma), Link: l, RMS: s.RMS, Plausible: s.Plausible}
		if found.Sections != nil {
			for _, sigma := range found.Sections[i] {
				fits[i].Sigmas = append(fits[i].Sigmas, Estimate(sigma))
			}
		}
	}
	best := fits[0]
	best.Rivals = fits[1:]
	x, xs := thicknessAxis, found.Thicknesses
	if xs == nil {
		x, xs = axis{Name: "Conductivity", Unit: "S/m"}, found.Sigmas
	}
	best.Misfit = newCurve(x, xs, axis{Name: "RMS misfit", Unit: "dB"}, found.RMS)
	return best
}

// observations gives the measurements as path losses.
func (m Measured) observations(l Link) []design.Observation {
	given := slices.DeleteFunc([][]float64{m.PathLoss, m.BasicLoss, m.Field}, func(v []float64) bool { return len(v) == 0 })
	if len(given) != 1 {
		refuse("Measured has %d of PathLoss, BasicLoss and Field; it needs exactly one", len(given))
	}
	if m.Error != 0 && len(m.Errors) > 0 {
		refuse("Measured has both Error and Errors; give one of them")
	}
	levels := given[0]
	each := func(name string, values []float64, otherwise ...float64) func(i int) float64 {
		if len(values) == 0 {
			values = otherwise
		}
		if len(values) != 1 && len(values) != len(levels) {
			refuse("Measured has %d levels and %d values of %s; it needs one for each level, or one for all", len(levels), len(values), name)
		}
		return func(i int) float64 { return values[i%len(values)] }
	}
	distance, freq, stdDev := each("Distance", m.Distance), each("Freq", m.Freq, l.Freq), each("Errors", m.Errors, m.Error)

	data := make([]design.Observation, len(levels))
	for i, level := range levels {
		data[i] = design.Observation{Freq: freq(i), Distance: distance(i), PathLoss: level, StdDev: stdDev(i)}
		if len(m.PathLoss) > 0 || math.IsNaN(level) {
			continue
		}
		point := l.levels(freq(i))
		if data[i].PathLoss = point.PathLoss + level - point.BasicLoss; len(m.Field) > 0 {
			data[i].PathLoss = point.PathLoss + point.Field - level
		}
	}
	return data
}

// fromSolver is the inverse of Ground.forSolver.
func fromSolver(ground solver.Ground) Ground {
	var parts []Ground
	switch g := ground.(type) {
	case solver.Terrain:
		return Terrain(fromSolver(g.Ground), g.Distances, g.Heights)
	case solver.Path:
		for _, section := range g {
			parts = append(parts, Section(fromSolver(section.Ground), section.Length))
		}
		return Path(parts...)
	case solver.Stack:
		for _, layer := range g.Layers {
			parts = append(parts, Layer(groundOf(layer.Material), layer.Thickness))
		}
		return Stack(append(parts, groundOf(g.Substrate))...)
	}
	return groundOf(ground.(solver.Material))
}

func (f Fit) table() tabular.Table {
	header := []string{"", "section", "thickness (m)", "95 % interval", "σ (mS/m)", "95 % interval", "rms (dB)", ""}
	// shownOf leaves out the columns of what was not fitted.
	shownOf := func(row []string) []string {
		if f.Sigma.StdErr == 0 {
			row = slices.Delete(row, 4, 6)
		}
		if f.Thickness.StdErr == 0 && f.Sigma.StdErr != 0 {
			row = slices.Delete(row, 2, 4)
		}
		if len(f.Sigmas) < 2 {
			row = slices.Delete(row, 1, 2)
		}
		return row
	}
	t := tabular.Table{Header: shownOf(header), Notes: moreRivals(len(f.Rivals))}
	for i, each := range append([]Fit{f}, f.Rivals[:min(len(f.Rivals), shownRivals)]...) {
		name, rms, verdict := rank(i), fmt.Sprintf("%.2f", each.RMS), ""
		if isRival := each.Misfit.X == nil; isRival {
			name = rank(1)
		}
		if !each.Plausible {
			verdict = "rejected"
		} else if i > 0 {
			verdict = "plausible"
		}
		sigmas := each.Sigmas
		if sigmas == nil {
			sigmas = []Estimate{each.Sigma}
		}
		for n, sigma := range sigmas {
			row := slices.Concat([]string{name, fmt.Sprint(n + 1)}, each.Thickness.cells(1), sigma.cells(1e3), []string{rms, verdict})
			t.Rows = append(t.Rows, shownOf(row))
			name, rms, verdict = "", "", ""
		}
	}
	return t
}

// String gives a table of the fit and its nearest rivals.
func (f Fit) String() string { return f.table().Text() }

// Display gives a table of the fit and its nearest rivals, in text and HTML.
func (f Fit) Display() host.Display { return f.table().Display() }
