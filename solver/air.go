package solver

import (
	"cmp"
	"fmt"
	"math"

	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/mixed"
	"groundwave/solver/internal/refracted"
	"groundwave/solver/quantity"
)

// air solves Fock's equation above any smooth ground. Its arguments are all numerical: q, y and x.
type air interface {
	mixed.Air
	Roots(q complex128, n int) ([]fock.Root, error)
}

// evenAir bends rays equally at every height, so that an effective radius stands for it.
type evenAir struct{ mixed.EvenAir }

func (evenAir) Roots(q complex128, n int) ([]fock.Root, error) { return fock.Roots(q, n) }

// Atmosphere is air whose refractivity falls with height h as N = Refractivity·exp(−h/ScaleHeight). The zero
// value is none, and then the link's EarthRadius is an effective one.
type Atmosphere struct {
	Refractivity float64 // at the surface, N-units: (n − 1)·1e6
	ScaleHeight  float64 // m; the standard atmosphere's unless set
}

// StandardAtmosphere is the reference atmosphere of Recommendation ITU-R P.453.
var StandardAtmosphere = Atmosphere{Refractivity: 315, ScaleHeight: standardScaleHeight}

const (
	standardScaleHeight = 7350   // m
	trueEarthRadius     = 6371e3 // m, the mean
)

func (a Atmosphere) isSet() bool { return a != Atmosphere{} }

// index returns n − 1 at the surface.
func (a Atmosphere) index() float64 { return 1e-6 * a.Refractivity }

// bending returns the curvature of a level ray at the surface over that of an earth of the given radius.
func (a Atmosphere) bending(radius float64) float64 {
	return a.index() * radius / cmp.Or(a.ScaleHeight, standardScaleHeight)
}

// validate checks an atmosphere, with its defaults filled in, over an earth of the given radius.
func (a Atmosphere) validate(radius float64) error {
	if !a.isSet() {
		return nil
	}
	if err := limit.AirRefractivity.Check(a.Refractivity); err != nil {
		return err
	}
	const inKm = 100 // below this many metres, a scale height was surely meant in km
	if a.ScaleHeight >= inKm && a.bending(radius) >= 1 {
		return fmt.Errorf("the atmosphere is a duct: its refractivity falls by %.4g N-units in a km at the surface, and from %.4g on it bends "+
			"a level ray more than an earth of radius %s curves away; the theory has no ducted modes, so lower Refractivity or raise ScaleHeight",
			1e3*a.Refractivity/a.ScaleHeight, 1e9/radius, quantity.Metres(radius))
	}
	return limit.ScaleHeight.CheckScaled(a.ScaleHeight, 1e3, "Km")
}

// fillAir fills in the defaults of the air, which decide whether the earth's radius is true or effective.
func (l *Link) fillAir() {
	if !l.Atmosphere.isSet() {
		l.EarthRadius = cmp.Or(l.EarthRadius, DefaultEarthRadius)
		return
	}
	l.EarthRadius = cmp.Or(l.EarthRadius, trueEarthRadius)
	l.Atmosphere.ScaleHeight = cmp.Or(l.Atmosphere.ScaleHeight, standardScaleHeight)
}

// Radius returns the earth's radius in metres that the link uses: its own EarthRadius or the default, which is
// the true radius under an Atmosphere and 4/3 of it otherwise.
func (l Link) Radius() float64 {
	l.fillAir()
	return l.EarthRadius
}

// numerical returns the air at wavenumber k, where ν = (ka/2)^⅓.
func (a Atmosphere) numerical(k, nu float64) air {
	if a.Refractivity == 0 {
		return evenAir{}
	}
	return refracted.New(2*a.index()*nu*nu, k*a.ScaleHeight/nu)
}

// warn adds a warning if the refractivity looks like real air's n or n − 1, or if the radius looks like an
// effective one, which would count the refraction twice.
func (a Atmosphere) warn(list []Warning, radius float64) []Warning {
	if meant := 1e6 * math.Mod(a.Refractivity, 1); a.Refractivity < 2 && meant > 150 && meant < 500 {
		list = append(list, Warning{"refractivity", fmt.Sprintf("a Refractivity of %v is next to no air; it is in N-units, (n − 1)·1e6, "+
			"so did you mean %.4g?", a.Refractivity, meant), 1})
	}
	if a.Refractivity == 0 || radius < 1.02*trueEarthRadius {
		return list
	}
	return append(list, Warning{"effective radius", "with an Atmosphere, EarthRadius is the true radius, and " + quantity.Metres(radius) +
		" looks like an effective one, which counts the refraction twice; leave EarthRadius unset", radius})
}

// EffectiveRadius returns the earth's effective radius in metres for surface refractivity ns in N-units:
// 6370 km / (1 − 0.04665 exp(0.005577 ns)).
func EffectiveRadius(ns float64) (float64, error) {
	if err := limit.Refractivity.Check(ns); err != nil {
		return 0, err
	}
	return 6370e3 / (1 - 0.04665*math.Exp(0.005577*ns)), nil
}
