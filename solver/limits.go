package solver

import "groundwave/solver/internal/limit"

// What the solver accepts.
const (
	MinFreq     = limit.MinFreq     // 1 kHz
	MaxFreq     = limit.MaxFreq     // 100 MHz
	MinDistance = limit.MinDistance // 1 m
	MaxDistance = limit.MaxDistance // 20,000 km
	MaxHeight   = limit.MaxHeight   // 20 km
	MaxLayers   = 100_000
	MaxSections = 100_000
	MaxRoots    = 100_000
	MaxPoints   = 10_000_000 // in one curve or map
)
