package mixed

import (
	"math"

	"groundwave/solver/internal/fock"
)

// Millington is Millington's rule: in decibels, each section adds what its ground, if uniform, would lose
// over that part of the way; and the answers from the two ends are averaged. Phase is treated alike,
// but the mean of two wrapped phases is known only to half a turn.
type Millington struct {
	sections []Section
	uniform  []*fock.Field
	nearest  float64
}

// NewMillington returns the rule for a path between numerical heights y1 and y2.
func NewMillington(air Air, sections []Section, y1, y2 float64) *Millington {
	m := &Millington{sections: sections, nearest: max(underfoot(y1+y2), 1e-200)}
	fields := map[complex128]*fock.Field{}
	for _, s := range sections {
		if fields[s.Q] == nil {
			fields[s.Q] = air.Field(s.Q, y1, y2)
		}
		m.uniform = append(m.uniform, fields[s.Q])
	}
	return m
}

// At returns W at numerical distance x.
func (m *Millington) At(x float64) (fock.Value, error) {
	last := sectionAt(m.sections, x)
	var err error
	logW := func(section int, x float64) complex128 {
		v, failure := m.uniform[section].At(x)
		if failure != nil {
			err = failure
		}
		return v.Log()
	}
	forward, backward := logW(last, x), logW(0, x)
	for i := 1; i <= last; i++ {
		ahead, behind := max(m.sections[i].Start, m.nearest), max(x-m.sections[i].Start, m.nearest)
		forward += logW(i-1, ahead) - logW(i, ahead)
		backward += logW(i, behind) - logW(i-1, behind)
	}
	difference := backward - forward
	mean := forward + complex(real(difference), math.Remainder(imag(difference), 2*math.Pi))/2
	return fock.Value{Mantissa: 1, Exponent: mean, Terms: int32(last + 1), Algorithm: fock.Millington}, err
}
