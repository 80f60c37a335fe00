package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// Polarization is the direction of the electric field.
type Polarization int

// The polarizations.
const (
	Vertical Polarization = iota
	Horizontal
)

func (p Polarization) String() string {
	switch p {
	case Vertical:
		return "vertical"
	case Horizontal:
		return "horizontal"
	}
	return "Polarization(" + strconv.Itoa(int(p)) + ")"
}

// What a Link's zero fields stand for.
const (
	DefaultEarthRadius = 6378e3 * 4 / 3 // m
	DefaultPower       = 1e3            // W
	DefaultRoots       = 50
)

// Link is a transmitter, a receiver and the ground between them. Only Freq and Ground must be set.
type Link struct {
	Freq         float64 // Hz
	Ground       Ground
	TxHeight     float64 // m above the surface
	RxHeight     float64 // m above the surface
	Polarization Polarization
	EarthRadius  float64 // effective radius, m
	Power        float64 // radiated, W
	Iterate      bool    // give each mode the impedance at its own angle, not the grazing one
	Method       Method
	Roots        int // how many the report's residue series uses, beside a trapped one
}

// Validate reports the first field that is missing or not allowed.
func (l Link) Validate() error {
	if err := checkFreq(l.Freq); err != nil {
		return err
	}
	if l.Ground == nil {
		return errors.New("the link has no ground; set Ground, as in Ground: Seawater")
	}
	if l.Polarization != Vertical && l.Polarization != Horizontal {
		return fmt.Errorf("the polarization is %d; it must be Vertical or Horizontal", int(l.Polarization))
	}
	l.fillDefaults()
	return cmp.Or(
		l.Ground.Validate(),
		txHeightSpan.check(l.TxHeight),
		rxHeightSpan.check(l.RxHeight),
		radiusSpan.checkScaled(l.EarthRadius, 1e3, "Km"),
		powerSpan.check(l.Power),
		l.Method.validate(),
		l.validateMethod(),
	)
}

func (l *Link) validateMethod() error {
	path, _ := l.Ground.(Path)
	switch {
	case len(path) > 1 && l.Method.isReports():
		return fmt.Errorf("the %v method is for uniform ground; on a Path use Exact or Millington", l.Method)
	case len(path) > 1 && l.Iterate:
		return errors.New("the iterated impedance is for uniform ground; on a Path leave Iterate unset")
	case l.Iterate && l.Method >= PowerSeries && l.Method <= FlatEarth:
		return fmt.Errorf("the %v method has no modes to iterate; leave Iterate unset", l.Method)
	case l.Roots != 0 && l.Method != ResidueSeries && l.Method != ReportChoice:
		return fmt.Errorf("the %v method takes no number of roots; set Method: ResidueSeries, or leave Roots unset", l.Method)
	case l.Roots != 0:
		return checkCount("roots", l.Roots, 1, MaxRoots)
	}
	return nil
}

func (l *Link) fillDefaults() {
	l.EarthRadius = cmp.Or(l.EarthRadius, DefaultEarthRadius)
	l.Power = cmp.Or(l.Power, DefaultPower)
}

var refractivitySpan = span{"surface refractivity", " N-units", 0, 549, "0 to 549, above which rays are ducted"}

// EffectiveRadius returns the earth's effective radius in metres for surface refractivity ns in N-units:
// 6370 km / (1 − 0.04665 exp(0.005577 ns)).
func EffectiveRadius(ns float64) (float64, error) {
	if err := refractivitySpan.check(ns); err != nil {
		return 0, err
	}
	return 6370e3 / (1 - 0.04665*math.Exp(0.005577*ns)), nil
}
