package solver

import (
	"context"
	"math"

	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/mixed"
)

// air solves Fock's equation above any smooth ground. Its arguments are all numerical: q, y and x.
type air interface {
	uniform(q complex128, y1, y2 float64) attenuator
	along(ctx context.Context, sections []mixed.Section, y1, y2, nearest float64) (attenuator, error)
	millington(sections []mixed.Section, y1, y2 float64) attenuator
	roots(q complex128, n int) ([]fock.Root, error)
}

// evenAir bends rays equally at every height, so that an effective radius stands for it.
type evenAir struct{}

func (evenAir) uniform(q complex128, y1, y2 float64) attenuator { return fock.New(q, y1, y2) }

func (evenAir) along(ctx context.Context, sections []mixed.Section, y1, y2, nearest float64) (attenuator, error) {
	return mixed.New(ctx, mixed.EvenAir{}, sections, y1, y2, nearest)
}

func (evenAir) millington(sections []mixed.Section, y1, y2 float64) attenuator {
	return mixed.NewMillington(mixed.EvenAir{}, sections, y1, y2)
}

func (evenAir) roots(q complex128, n int) ([]fock.Root, error) { return fock.Roots(q, n) }

// EffectiveRadius returns the earth's effective radius in metres for surface refractivity ns in N-units:
// 6370 km / (1 − 0.04665 exp(0.005577 ns)).
func EffectiveRadius(ns float64) (float64, error) {
	if err := limit.Refractivity.Check(ns); err != nil {
		return 0, err
	}
	return 6370e3 / (1 - 0.04665*math.Exp(0.005577*ns)), nil
}
