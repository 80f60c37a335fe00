package stdlib

import (
	"fmt"

	"groundwave/solver"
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
	l.Ground.questionEnd(found.Range)
	c := Coverage{Range: found.Range, Unbroken: found.Range}
	for _, gap := range found.Gaps {
		c.Gaps, c.Unbroken = append(c.Gaps, Gap(gap)), min(c.Unbroken, gap.From)
	}
	return c
}

// RangeAtField is [Link.RangeAtLoss] for a field strength of at least dBuVm dB(µV/m), from the link's Power.
// [FromMillivolts] gives the level of a contour in mV/m.
//
// Example:
//
//	Link{Freq: 1 * MHz, Ground: WetGround, Power: 5e3}.RangeAtField(FromMillivolts(0.5))
func (l Link) RangeAtField(dBuVm float64) Coverage {
	if !finite(dBuVm) {
		refuse("the required field is %g; it must be a finite number of dB(µV/m)", dBuVm)
	}
	if seemsMillivolts(dBuVm, 10) {
		warnOnce(fmt.Sprintf("%g dB(µV/m) is only %.3g mV/m; if you meant mV/m, write RangeAtField(FromMillivolts(%[1]g))", dBuVm, ToMillivolts(dBuVm)))
	}
	check(l.forSolver().Validate())
	point := l.levels(l.Freq)
	return l.RangeAtLoss(point.PathLoss + point.Field - dBuVm)
}

// levels returns a point at which to read how path loss, basic loss and field differ. That depends on
// frequency and power alone.
func (l Link) levels(freq float64) solver.Point {
	return must(Link{Freq: freq, Ground: Seawater, Power: l.Power}.prepared().At(Km))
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
