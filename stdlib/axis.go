package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/tabular"
)

// axis says what the numbers along one direction of a curve or grid are. Values stay in the unit
// named here; plots and tables choose the prefix (km, MHz, µs) that suits their size.
type axis = chart.Quantity

var (
	distanceAxis  = axis{Name: "Distance", Unit: "m"}
	frequencyAxis = axis{Name: "Frequency", Unit: "Hz"}
	thicknessAxis = axis{Name: "Thickness", Unit: "m"}
	pathLossAxis  = axis{Name: "Path loss", Unit: "dB"}
)

// renamed gives an axis the user's words, and warns if they claim a unit that its numbers are not in.
func renamed(a axis, name, unit string) axis {
	b := a.Renamed(name, unit)
	if a.Unit != "" && b.Unit != a.Unit {
		warnOnce(fmt.Sprintf("the axis of %q is now titled %q, but its numbers are not converted from %s", a.Name, b, a.Unit))
	}
	return b
}

// commonAxis describes an axis that several curves share. Curves that do not say what they hold
// fit any axis. Unlike quantities are all named, so that none is read in another's unit.
func commonAxis(axes []axis) (common axis, sameUnit bool) {
	var distinct []axis
	for _, a := range axes {
		seen := func(b axis) bool { return a.String() == b.String() }
		if a != (axis{}) && !slices.ContainsFunc(distinct, seen) {
			distinct = append(distinct, a)
		}
	}
	if len(distinct) == 0 {
		return axis{}, true
	}
	common = distinct[0]
	sameUnit = !slices.ContainsFunc(distinct, func(a axis) bool { return a.Unit != common.Unit })
	names := make([]string, len(distinct))
	for i, a := range distinct {
		if names[i] = a.Name; !sameUnit {
			names[i], common = a.String(), axis{}
		}
	}
	common.Name = strings.Join(names, ", ")
	return common, sameUnit
}

// column gives the heading of a column of values in a table, and a function that writes its cells.
func column(a axis, values []float64) (heading string, cell func(float64) string) {
	a, unit := a.Suited(values...)
	return a.String(), func(v float64) string { return tabular.Number(v/unit, shownDigits) }
}
