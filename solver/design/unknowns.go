package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/quantity"
)

// unknowns is what an inversion may change in a ground.
type unknowns struct {
	ground   func(trial) solver.Ground
	bounds   box
	sigmas   []float64 // S/m, what each factor of a trial multiplies
	sections []section // where the fit is of ground with no layers
	warnings []solver.Warning
}

// section is a part of a ground with no layers.
type section struct {
	unknown int     // its place in a trial, or 0 if it is held
	sigma   float64 // S/m, as it was given
}

// isRadial reports whether several sections have a conductivity each.
func (u *unknowns) isRadial() bool { return len(u.sigmas) > 1 }

func (u *unknowns) fitsThickness() bool {
	return u.bounds.low[byThickness] != u.bounds.high[byThickness]
}

// inSI converts the values of one unknown to m or S/m.
func (u *unknowns) inSI(unknown int) func(float64) float64 {
	if unknown == byThickness {
		return func(h float64) float64 { return h }
	}
	return func(ln float64) float64 { return u.sigmas[unknown-bySigma] * math.Exp(ln) }
}

// describe gives the values of a trial's free unknowns.
func (u *unknowns) describe(t trial) string {
	var parts []string
	for _, i := range u.bounds.free() {
		parts = append(parts, quantity.Number(u.inSI(i)(t[i]), 3))
	}
	switch {
	case !u.fitsThickness():
		return strings.Join(parts, ", ") + " S/m"
	case len(parts) == 1:
		return parts[0] + " m"
	}
	return parts[0] + " m at " + parts[1] + " S/m"
}

// name says what an unknown is, in a sentence.
func (u *unknowns) name(unknown int) string {
	switch {
	case unknown == byThickness:
		return "thickness"
	case len(u.sections) > 1:
		return fmt.Sprintf("conductivity of section %d", 1+slices.IndexFunc(u.sections, func(s section) bool { return s.unknown == unknown }))
	}
	return "conductivity"
}

// unknowns checks the search, and applies it to a ground that is measured from a lowest frequency and out
// to a farthest distance.
func (s Search) unknowns(ground solver.Ground, freq, farthest float64) (u unknowns, err error) {
	fitsThickness, fitsSigma := s.MinThickness != 0 || s.MaxThickness != 0, s.MinSigma != 0 || s.MaxSigma != 0
	if err := s.validate(fitsThickness, fitsSigma); err != nil {
		return u, err
	}
	shape, err := layoutOf(ground)
	if err != nil {
		return u, err
	}
	switch {
	case shape.deepest() > 0 || !fitsSigma || s.Layer != 0:
		u, err = s.sheetUnknowns(shape, freq)
	case fitsThickness:
		err = errors.New("the ground has no layer to vary; to fit its conductivity alone, set only MinSigma and MaxSigma")
	default:
		u, err = s.bareUnknowns(shape, freq, farthest)
	}
	if err != nil || !fitsSigma {
		return u, err
	}
	for i, sigma := range u.sigmas {
		if err := limit.Within("the conductivity of the layer to fit", sigma, 1e-100, limit.Huge, "above 0, since the fit scales it"); err != nil {
			return u, err
		}
		u.bounds = u.bounds.between(bySigma+i, math.Log(s.MinSigma/sigma), math.Log(s.MaxSigma/sigma))
	}
	return u, nil
}

func (s Search) validate(fitsThickness, fitsSigma bool) error {
	if s.MaxThickness == 0 && (fitsThickness || !fitsSigma) {
		return errors.New("the search has no greatest thickness; set MaxThickness, as in MaxThickness: 10*Meter, " +
			"or set only MinSigma and MaxSigma to fit the conductivity alone")
	}
	var err error
	if fitsThickness {
		err = cmp.Or(
			limit.Within("MinThickness", s.MinThickness, 0, 1e4, "0 to 10 km"),
			limit.Within("MaxThickness", s.MaxThickness, s.MinThickness+1e-6, 1e4, "above MinThickness and at most 10 km"))
	}
	if fitsSigma {
		err = cmp.Or(err,
			limit.Within("MinSigma", s.MinSigma, 1e-12, 100, "1e-12 to 100 S/m"),
			limit.Within("MaxSigma", s.MaxSigma, s.MinSigma*(1+1e-6), 100, "above MinSigma and at most 100 S/m"))
	}
	return err
}

// sheetUnknowns are the thickness and the conductivity of the chosen layers.
func (s Search) sheetUnknowns(shape layout, freq float64) (unknowns, error) {
	layers, err := newSheet(shape, s.Layer)
	if err != nil {
		return unknowns{}, err
	}
	_, sigma := layers.material.At(freq)
	bounds := box{}.between(byThickness, s.MinThickness, s.MaxThickness)
	if s.MaxThickness == 0 {
		bounds = bounds.between(byThickness, layers.thickness, layers.thickness)
	}
	return unknowns{
		ground: func(t trial) solver.Ground { return layers.with(t[byThickness], math.Exp(t[bySigma])) },
		bounds: bounds,
		sigmas: []float64{sigma},
	}, nil
}

// seaSigma is the conductivity from which a section counts as sea, in S/m.
const seaSigma = 1

// bareUnknowns are the conductivities of the sections of a ground with no layers. Sea that the bounds leave
// out is taken as known, if there is anything else to fit.
func (s Search) bareUnknowns(shape layout, freq, farthest float64) (u unknowns, err error) {
	shape.path = slices.Clone(shape.path)
	var land, sea []int
	start := 0.0
	for i, part := range shape.path {
		_, sigma := part.Ground.Substrate.At(freq)
		u.sections = append(u.sections, section{sigma: sigma})
		switch {
		case part.Length == 0 && i < len(shape.path)-1:
		case start >= farthest:
			u.warnings = merge(u.warnings, solver.Warning{Topic: "unmeasured sections", Message: fmt.Sprintf(
				"no measurement lies past %s, so from section %d on the ground stays as it was given", quantity.Metres(farthest), i+1)})
		case sigma >= seaSigma && sigma > s.MaxSigma:
			sea = append(sea, i)
		default:
			land = append(land, i)
		}
		start += part.Length
	}
	fitted := land
	if len(land) == 0 {
		fitted = sea
	}
	if err := limit.Count("sections whose conductivity is to be fitted", len(fitted), 1, maxStretches); err != nil {
		return u, err
	}
	if first := u.sections[fitted[0]].sigma; s.MinSigma >= 0.1 && first < s.MinSigma/10 && first > 0 {
		u.warnings = append(u.warnings, warning("bounds on σ", "the search is from %g to %g S/m, which is far wetter than any land; "+
			"if you meant mS/m, divide MinSigma and MaxSigma by 1,000", s.MinSigma, s.MaxSigma))
	}
	for n, i := range fitted {
		medium := &shape.path[i].Ground.Substrate
		u.sections[i].unknown = bySigma + n
		if len(medium.Table) == 0 { // its name would no longer be true, and its σ may be 0
			medium.Name, medium.Sigma = "", 1
		}
		_, sigma := medium.At(freq)
		u.sigmas = append(u.sigmas, sigma)
	}
	u.ground = func(t trial) solver.Ground {
		path := slices.Clone(shape.path)
		for n, i := range fitted {
			path[i].Ground.Substrate = scaled(path[i].Ground.Substrate, math.Exp(t[bySigma+n]))
		}
		return shape.over(path)
	}
	return u, nil
}
