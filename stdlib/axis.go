package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"groundwave/stdlib/internal/chart"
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
	warnOfEach(unconverted(a, b))
	return b
}

// unconverted gives a warning if an axis has been titled with a unit that its numbers are not in.
func unconverted(old, titled axis) []string {
	if old.Unit == "" || titled.Unit == old.Unit {
		return nil
	}
	return []string{fmt.Sprintf("the axis of %q is now titled %q, but its numbers are not converted from %s", old.Name, titled, old.Unit)}
}

// commonAxis describes an axis that several curves share. Curves that do not say what they hold
// fit any axis. Units that measure the same thing give way to the vocabulary's own. Unlike
// quantities are all named, so that none is read in another's unit.
func commonAxis(axes []axis) (common axis, reconciled bool) {
	var distinct []axis
	for _, a := range axes {
		if a != (axis{}) && !slices.Contains(distinct, a) {
			distinct = append(distinct, a)
		}
	}
	if len(distinct) == 0 {
		return axis{}, true
	}
	common = distinct[0]
	converted := slices.ContainsFunc(distinct, func(a axis) bool { return a.Unit != common.Unit })
	if converted {
		common = common.Base()
	}
	reconciled = !slices.ContainsFunc(distinct, func(a axis) bool { return converted && a.Base().Unit != common.Unit })
	var names []string
	for _, a := range distinct {
		name := a.Name
		if !reconciled {
			name, common = a.String(), axis{}
		} else if converted {
			common = common.ShownLike(a.Base())
		} else {
			common = common.ShownLike(a)
		}
		names = append(names, name)
	}
	common.Name = strings.Join(quantityNames(names), ", ")
	return common, reconciled
}

// quantityNames returns each name once. It leaves out a word that is short for another name, as a
// file's "Phase" is for "Phase of W".
func quantityNames(names []string) (kept []string) {
	for _, name := range names {
		isLonger := func(other string) bool {
			words := strings.Fields(strings.ToLower(other))
			return len(words) > 1 && slices.Contains(words, strings.ToLower(name)) && !slices.Contains(words, "difference")
		}
		if !slices.Contains(kept, name) && !slices.ContainsFunc(names, isLonger) {
			kept = append(kept, name)
		}
	}
	return kept
}

// inUnitOf gives values of one axis in the unit of another, or as they are if they cannot be converted.
func inUnitOf(to, from axis, values []float64) []float64 {
	conversion, _ := chart.Convert(from.Unit, to.Unit)
	return conversion.All(values)
}

// column gives the heading of a column of values in a table, and a function that writes its cells.
func column(a axis, values []float64) (heading string, cell func(float64) string) {
	a, conversion := a.Suited(values...)
	return a.String(), func(v float64) string { return shown(conversion.Of(v)) }
}
