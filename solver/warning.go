package solver

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
)

// Warning says that an assumption of the theory does not hold. The numbers are still the theory's own.
type Warning struct {
	Topic   string // the same for every warning of one kind, so that each can be shown once
	Message string
}

// Where the assumptions are taken to fail.
const (
	steepSlope     = 0.2 // (h1 + h2)/d, at which the neglected antenna patterns are worth 0.3 dB
	largeImpedance = 0.5 // |Δ| for vertical polarization; no uniform ground exceeds it
)

// Warnings lists the assumptions that fail somewhere between two distances in metres. It costs little
// when there are none.
func (p *Propagation) Warnings(nearest, farthest float64) []Warning {
	list := slices.Clone(p.warnings)
	l := &p.link
	if wavelength := 2 * math.Pi / p.k; nearest < wavelength {
		list = append(list, Warning{"near field", "a distance of " + metres(nearest) + " is less than the wavelength, " +
			metres(wavelength) + "; the theory leaves out the near field"})
	}
	if heights := l.TxHeight + l.RxHeight; heights > steepSlope*nearest {
		list = append(list, Warning{"steep angle", "the antenna heights add up to " + metres(heights) + " at a distance of " +
			metres(nearest) + "; the theory assumes small angles, with heights well below the distance"})
	}
	if farthest > math.Pi*l.EarthRadius {
		list = append(list, Warning{"antipode", "a distance of " + metres(farthest) +
			" is more than half way round an earth of radius " + metres(l.EarthRadius)})
	}
	if p.doubt != nil && nearest <= farthest {
		if doubt := p.doubt(nearest, farthest); doubt != "" {
			list = append(list, Warning{"method " + l.Method.String(), doubt})
		}
	}
	return list
}

// groundWarnings lists the assumptions that fail at every distance.
func (p *Propagation) groundWarnings() []Warning {
	var list []Warning
	l := &p.link
	if l.Polarization == Vertical && p.largestDelta > largeImpedance {
		list = append(list, Warning{"large impedance", fmt.Sprintf(
			"|Δ| is above %v (%.3f at %s); the theory assumes a surface impedance well below 1",
			largeImpedance, p.largestDelta, hertz(l.Freq))})
	}
	if path, ok := l.Ground.(Path); ok {
		for i := range path {
			list = path[i].Ground.warnOutsideTables(list, l.Freq)
		}
	} else {
		list = l.Ground.stack().warnOutsideTables(list, l.Freq)
	}
	return list
}

func (s Stack) warnOutsideTables(list []Warning, freq float64) []Warning {
	for i := range s.Layers {
		list = s.Layers[i].Material.warnOutsideTable(list, freq)
	}
	return s.Substrate.warnOutsideTable(list, freq)
}

func (m *Material) warnOutsideTable(list []Warning, freq float64) []Warning {
	if m.covers(freq) {
		return list
	}
	name := cmp.Or(m.Name, "a material")
	topic := "table of " + name
	if slices.ContainsFunc(list, func(w Warning) bool { return w.Topic == topic }) {
		return list
	}
	return append(list, Warning{topic, fmt.Sprintf("%s is tabulated from %s to %s; at %s its end values are held",
		name, hertz(m.Table[0].Freq), hertz(m.Table[len(m.Table)-1].Freq), hertz(freq))})
}

// firstWarnings keeps, for each topic, the warning of the earliest row, in whatever order rows finish.
type firstWarnings struct {
	mu       sync.Mutex
	row      map[string]int
	warnings map[string]Warning
}

func (f *firstWarnings) add(row int, list []Warning) {
	for _, w := range list {
		f.mu.Lock()
		if f.row == nil {
			f.row, f.warnings = map[string]int{}, map[string]Warning{}
		}
		if first, seen := f.row[w.Topic]; !seen || row < first {
			f.row[w.Topic], f.warnings[w.Topic] = row, w
		}
		f.mu.Unlock()
	}
}

func (f *firstWarnings) list() []Warning {
	return slices.SortedFunc(maps.Values(f.warnings), func(a, b Warning) int { return strings.Compare(a.Topic, b.Topic) })
}

func metres(d float64) string {
	if d >= 1e3 {
		return rounded(d/1e3) + " km"
	}
	return rounded(d) + " m"
}

func hertz(f float64) string {
	if f >= 1e6 {
		return rounded(f/1e6) + " MHz"
	}
	return rounded(f/1e3) + " kHz"
}

func rounded(v float64) string { return number(math.Round(v*1e3) / 1e3) }
