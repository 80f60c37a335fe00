package solver

import (
	"cmp"
	"fmt"
)

// Ground is a [Material], a [Stack] or a [Path].
type Ground interface {
	// Validate reports the first quantity that is not physical.
	Validate() error
	// stack is the ground under the transmitter.
	stack() Stack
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

func (m Material) stack() Stack { return Stack{Substrate: m} }
func (s Stack) stack() Stack    { return s }
func (p Path) stack() Stack     { return p[0].Ground }

// Validate reports the first quantity that is not physical.
func (l Layer) Validate() error {
	return cmp.Or(l.Material.Validate(), thicknessSpan.check(l.Thickness))
}

// Validate reports the first quantity that is not physical.
func (s Stack) Validate() error {
	if err := checkCount("layers", len(s.Layers), 0, MaxLayers); err != nil {
		return err
	}
	for i, l := range s.Layers {
		if err := l.Validate(); err != nil {
			return fmt.Errorf("layer %d: %w", i+1, err)
		}
	}
	err := s.Substrate.Validate()
	if err != nil && len(s.Layers) > 0 {
		return fmt.Errorf("substrate: %w", err)
	}
	return err
}

// Validate reports the first quantity that is not physical.
func (s Section) Validate() error {
	return cmp.Or(s.Ground.Validate(), lengthSpan.check(s.Length))
}

// Validate reports the first quantity that is not physical.
func (p Path) Validate() error {
	if err := checkCount("sections", len(p), 1, MaxSections); err != nil {
		return err
	}
	for i, s := range p {
		if err := s.Validate(); err != nil {
			return fmt.Errorf("section %d: %w", i+1, err)
		}
	}
	return nil
}
