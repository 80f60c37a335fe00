package solver

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"groundwave/solver/internal/limit"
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
	EarthRadius  float64 // m; an effective radius, or with an Atmosphere the true one
	Power        float64 // radiated, W
	Iterate      bool    // give each mode the impedance at its own angle, not the grazing one
	Method       Method
	Roots        int // how many the report's residue series uses, beside a trapped one
	Atmosphere   Atmosphere
}

// Validate reports the first field that is missing or not allowed, or the first two that do not go together.
func (l Link) Validate() error {
	l.fillDefaults()
	_, err := l.checkedSurface()
	return err
}

// checkedSurface checks a link whose defaults are filled in, and returns its surface.
func (l *Link) checkedSurface() (surface, error) {
	if err := limit.Freq(l.Freq); err != nil {
		return surface{}, err
	}
	if l.Ground == nil {
		return surface{}, errors.New("the link has no ground; set Ground, as in Ground: Seawater")
	}
	if l.Polarization != Vertical && l.Polarization != Horizontal {
		return surface{}, fmt.Errorf("the polarization is %d; it must be Vertical or Horizontal", int(l.Polarization))
	}
	if err := cmp.Or(
		l.Ground.Validate(),
		limit.TxHeight.Check(l.TxHeight),
		limit.RxHeight.Check(l.RxHeight),
		limit.EarthRadius.CheckScaled(l.EarthRadius, 1e3, "Km"),
		l.Atmosphere.validate(l.EarthRadius),
		limit.Power.Check(l.Power),
		l.Method.validate(),
	); err != nil {
		return surface{}, err
	}
	s := l.Ground.surface()
	err := l.checkPairings(l.parts(s.parts))
	if err == nil && l.Roots != 0 {
		err = limit.Count("roots", l.Roots, 1, MaxRoots)
	}
	return s, err
}

func (l *Link) fillDefaults() {
	l.fillAir()
	l.Power = cmp.Or(l.Power, DefaultPower)
}
