package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"groundwave/solver/internal/limit"
)

// Ground is a [Material], a [Stack], a [Path] or a [Terrain].
type Ground interface {
	// Validate reports the first quantity that is not physical.
	Validate() error
	// surface describes a valid ground.
	surface() surface
	// solve sets p's W by Fock's theory over this ground.
	solve(ctx context.Context, p *Propagation) error
}

// Layer is a slab of one material.
type Layer struct {
	Material  Material
	Thickness float64 // m
}

// Stack is layered ground, top layer first, on a half-space.
type Stack struct {
	Layers    []Layer
	Substrate Material
}

// Section is a stretch of one ground.
type Section struct {
	Ground Stack
	Length float64 // m
}

// Path is ground that changes along the way, from the transmitter out. The last section continues.
type Path []Section

// Validate reports the first quantity that is not physical.
func (l Layer) Validate() error {
	if l.Material.Waves.isRough() {
		return errors.New("a rough sea cannot be the material of a layer; it is a whole ground, or a section of a Path")
	}
	return cmp.Or(l.Material.Validate(), limit.Thickness.Check(l.Thickness))
}

// Validate reports the first quantity that is not physical.
func (s Stack) Validate() error {
	if err := limit.Count("layers", len(s.Layers), 0, MaxLayers); err != nil {
		return err
	}
	for i, l := range s.Layers {
		if err := l.Validate(); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		}
	}
	if len(s.Layers) > 0 && s.Substrate.Waves.isRough() {
		return errors.New("a rough sea cannot lie under layers: its theory is for open water, and does not describe ridged ice")
	}
	err := s.Substrate.Validate()
	if err != nil && len(s.Layers) > 0 {
		return fmt.Errorf("substrate: %w", err)
	}
	return err
}

// Validate reports the first quantity that is not physical.
func (s Section) Validate() error {
	return cmp.Or(s.Ground.Validate(), limit.Length.Check(s.Length))
}

// Validate reports the first quantity that is not physical.
func (p Path) Validate() error {
	if err := limit.Count("sections", len(p), 1, MaxSections); err != nil {
		return err
	}
	for i, s := range p {
		if err := s.Validate(); err != nil {
			return fmt.Errorf("section %d: %w", i+1, err)
		}
	}
	return nil
}
