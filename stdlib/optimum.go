package stdlib

import (
	"fmt"
	"math"

	"groundwave/solver/design"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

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
	l.Ground.questionEnd(d)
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
