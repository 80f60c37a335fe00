package stdlib

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"groundwave/solver"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// traits names the ground, then each setting that affects the loss and is not the default.
func (l Link) traits() []string {
	traits := append(make([]string, 0, 4), l.Ground.String())
	if l.Freq != 0 {
		traits = append(traits, hertzText(l.Freq))
	}
	if l.Polarization != Vertical {
		traits = append(traits, l.Polarization.String())
	}
	if l.TxHeight != 0 || l.RxHeight != 0 {
		traits = append(traits, "antennas at "+l.heightsText())
	}
	if l.EarthRadius != 0 {
		traits = append(traits, "earth radius "+metresText(l.EarthRadius))
	}
	if l.Atmosphere != (Atmosphere{}) {
		traits = append(traits, l.Atmosphere.String())
	}
	if l.Iterate {
		traits = append(traits, "iterated impedance")
	}
	if l.Method != Exact {
		traits = append(traits, l.methodText())
	}
	return traits
}

func (l Link) heightsText() string {
	return metresText(l.TxHeight) + " and " + metresText(l.RxHeight)
}

func (l Link) methodText() string {
	switch l.Roots {
	case 0:
		return l.Method.String()
	case 1:
		return l.Method.String() + " (1 root)"
	}
	return fmt.Sprintf("%v (%d roots)", l.Method, l.Roots)
}

func (l Link) powerText() string {
	power := cmp.Or(l.Power, solver.DefaultPower)
	if power >= 1e3 {
		return shown(power/1e3) + " kW"
	}
	return shown(power) + " W"
}

// String gives the link in one line, as a legend names it.
func (l Link) String() string {
	traits := l.traits()
	if l.Power != 0 {
		traits = append(traits, l.powerText())
	}
	return joinTraits(traits)
}

// Display gives a table of the link's settings, with its Δ and q.
func (l Link) Display() host.Display {
	method := l.methodText()
	if l.Iterate {
		method += ", iterated impedance"
	}
	t := tabular.Table{Title: "Link", Rows: [][]string{
		{"ground", l.Ground.String()},
		{"frequency", hertzText(l.Freq)},
		{"polarization", l.Polarization.String()},
		{"antenna heights", l.heightsText()},
		{"earth radius", metresText(l.forSolver().Radius())},
		{"power", l.powerText()},
		{"method", method},
	}}
	if l.Atmosphere != (Atmosphere{}) {
		t.Rows = append(t.Rows, []string{"air", l.Atmosphere.String()})
	}
	if l.Freq == 0 && l.Ground.kind() != noGround {
		// Such a link is good for FreqCurve and LossMap.
		t.Rows[1][1] = "not set"
		return t.Display()
	}
	check(l.forSolver().Validate())
	t.Rows = append(t.Rows, []string{"Δ", polarText(l.Delta())}, []string{"q", polarText(l.Q())})
	if l.Ground.level().kind() == pathKind {
		t.Notes = []string{"Δ and q are those of the first section."}
	}
	return t.Display()
}

func polarText(z complex128) string {
	const digits = 5
	return fmt.Sprintf("%s  (%s at %.1f°)", tabular.Complex(z, digits), tabular.Number(cmplx.Abs(z), digits), cmplx.Phase(z)*180/math.Pi)
}
