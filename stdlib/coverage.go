package stdlib

import (
	"fmt"
	"math"

	"groundwave/solver/design"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// Coverage says how far a link reaches, and where it fails on the way. Distances are in metres.
//
// Example:
//
//	var c Coverage = Link{Freq: 1 * MHz, Ground: Stack(Layer(SeaIce, 5*Meter), Seawater)}.RangeAtLoss(128)
//	fmt.Printf("%.0f km, %.0f km without a break\n", c.Range/Km, c.Unbroken/Km)
type Coverage struct {
	Range    float64 // the farthest distance that is covered, or 0 if none is
	Unbroken float64 // where coverage first fails; Range if there are no gaps
	Gaps     []Gap   // what is not covered short of Range, nearest first
}

// Gap is a span of distance, in metres, with no coverage.
//
// Example:
//
//	coast := Link{Freq: 1 * MHz, Ground: Path(Section(DryGround, 50*Km), Seawater)}
//	for _, gap := range coast.RangeAtLoss(92).Gaps {
//		fmt.Printf("%.1f to %.1f km\n", gap.From/Km, gap.To/Km)
//	}
type Gap struct{ From, To float64 }

// RangeAtLoss returns how far the path loss stays within maxLoss dB. It searches out to 20,000 km and
// into every interference null, and reports the gaps.
//
// Example:
//
//	Link{Freq: 1 * MHz, Ground: Stack(Layer(SeaIce, 5*Meter), Seawater)}.RangeAtLoss(128)
func (l Link) RangeAtLoss(maxLoss float64) Coverage {
	found := must(design.Cover(cellContext(), l.prepared(), maxLoss))
	warn(found.Warnings)
	c := Coverage{Range: found.Range, Unbroken: found.Range}
	for _, gap := range found.Gaps {
		c.Gaps, c.Unbroken = append(c.Gaps, Gap(gap)), min(c.Unbroken, gap.From)
	}
	return c
}

// RangeAtSNR is [Link.RangeAtLoss] for a signal-to-noise ratio of at least minSNR dB.
//
// Example:
//
//	radio := Radio{Bandwidth: 100 * Hz, Efficiency: 0.1, Noise: RuralNoise}
//	Link{Freq: 500 * KHz, Ground: Seawater, Power: 100}.RangeAtSNR(10, radio)
func (l Link) RangeAtSNR(minSNR float64, radio Radio) Coverage {
	if !finite(minSNR) {
		refuse("the required SNR is %g; it must be a finite number of dB", minSNR)
	}
	return l.RangeAtLoss(l.budget(radio) - minSNR)
}

func (c Coverage) table() tabular.Table {
	t := tabular.Table{Title: "range " + metresText(c.Range) + ", no gaps"}
	switch {
	case c.Range == 0:
		t.Title = "no coverage"
	case len(c.Gaps) > 0:
		t.Title = fmt.Sprintf("range %s, unbroken to %s", metresText(c.Range), metresText(c.Unbroken))
		t.Header = []string{"gap", "from", "to", "width"}
		t.Rows = tabular.Shorten(len(c.Gaps), shownRows, func(i int) []string {
			gap := c.Gaps[i]
			return []string{fmt.Sprint(i + 1), metresText(gap.From), metresText(gap.To), metresText(gap.To - gap.From)}
		})
	}
	return t
}

// String gives the range and a table of the gaps.
func (c Coverage) String() string { return c.table().Text() }

// Display gives the range and a table of the gaps, in text and HTML.
func (c Coverage) Display() host.Display { return c.table().Display() }

// Optimum is the best frequency for a path.
//
// Example:
//
//	var best Optimum = Link{Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.BestFrequency(1600*Km, 300*KHz, 3*MHz)
//	fmt.Printf("%.0f kHz, %.1f dB\n", best.Freq/KHz, best.PathLoss)
type Optimum struct {
	Freq     float64   // Hz
	PathLoss float64   // dB
	SNR      float64   // dB; NaN unless a Radio was given
	Rivals   []Optimum // the other frequencies that beat their neighbours, best first
}

// BestFrequency returns the frequency from low to high Hz with the least path loss at distance d. It
// searches the whole band, and warns if the best is at an edge. Path loss favours low frequencies, where
// antennas are poor and noise is high: [Link.BestFrequencyForSNR] counts both. The link's own Freq is not used.
//
// Example:
//
//	Link{Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.BestFrequency(1600*Km, 300*KHz, 3*MHz)
func (l Link) BestFrequency(d, low, high float64) Optimum { return l.optimum(d, low, high, nil) }

// BestFrequencyForSNR is [Link.BestFrequency] for the greatest signal-to-noise ratio.
//
// Example:
//
//	radio := Radio{Bandwidth: 100 * Hz, Antenna: Monopole(15*Meter, 5), Noise: RuralNoise}
//	Link{Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.BestFrequencyForSNR(800*Km, 300*KHz, 2*MHz, radio)
func (l Link) BestFrequencyForSNR(d, low, high float64, radio Radio) Optimum {
	return l.optimum(d, low, high, new(design.Radio(radio)))
}

func (l Link) optimum(d, low, high float64, radio *design.Radio) Optimum {
	var all []Optimum
	for _, o := range heeded(design.BestFrequencies(cellContext(), l.forSolver(), d, low, high, radio)) {
		all = append(all, Optimum{Freq: o.Freq, PathLoss: o.PathLoss, SNR: o.SNR})
	}
	best := all[0]
	best.Rivals = all[1:]
	return best
}

func (o Optimum) table() tabular.Table {
	t := tabular.Table{Header: []string{"", "frequency", "path loss (dB)", "SNR (dB)"}}
	if math.IsNaN(o.SNR) {
		t.Header = t.Header[:3]
	}
	for i, each := range append([]Optimum{o}, o.Rivals[:min(len(o.Rivals), shownRivals)]...) {
		row := []string{rank(i), hertzText(each.Freq), fmt.Sprintf("%.2f", each.PathLoss), fmt.Sprintf("%.2f", each.SNR)}
		t.Rows = append(t.Rows, row[:len(t.Header)])
	}
	t.Notes = moreRivals(len(o.Rivals))
	return t
}

// String gives a table of the best frequency and its nearest rivals.
func (o Optimum) String() string { return o.table().Text() }

// Display gives a table of the best frequency and its nearest rivals, in text and HTML.
func (o Optimum) Display() host.Display { return o.table().Display() }

const shownRivals = 5

// rank labels a row in a table of the best and its rivals.
func rank(i int) string {
	if i == 0 {
		return "best"
	}
	return "rival"
}

func moreRivals(n int) []string {
	if n <= shownRivals {
		return nil
	}
	return []string{fmt.Sprintf("Rivals holds %d more.", n-shownRivals)}
}
