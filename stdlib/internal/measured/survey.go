package measured

import (
	"math"
	"slices"

	"groundwave/stdlib/internal/datafile"
)

// Section is a stretch of a survey, over which the ice has one thickness.
type Section struct{ Length, Thickness float64 }

// Survey reads thickness along a path, from the transmitter outwards. Its rows are soundings at
// given distances, or sections given by their lengths or by their two ends.
func (s Source) Survey(maxSections int) ([]Section, error) {
	t, err := s.read(nil, datafile.Distance, datafile.Length, datafile.Start, datafile.End, datafile.Thickness)
	if err != nil {
		return nil, err
	}
	if t.Len() > maxSections {
		return nil, t.Errorf("the table has %d rows; at most %d sections are allowed", t.Len(), maxSections)
	}
	var lengths []float64
	switch q := t.First(datafile.Distance, datafile.End, datafile.Start, datafile.Length); q {
	case datafile.Distance:
		t.WarnUnused(datafile.Length, "each row is taken as a sounding at its distance")
		lengths, err = aroundSoundings(t)
	case datafile.Length:
		lengths, err = givenLengths(t)
	default:
		lengths, err = betweenEnds(t)
	}
	if err != nil {
		return nil, err
	}
	_, thickness, err := column(t, datafile.Thickness, 0)
	if err != nil {
		return nil, err
	}
	for _, q := range []*datafile.Quantity{datafile.Permittivity, datafile.Conductivity, datafile.Snow} {
		t.WarnUnused(q, "a survey gives only the thickness of one material")
	}
	sections := make([]Section, t.Len())
	for i := range sections {
		sections[i] = Section{lengths[i], thickness[i]}
	}
	return sections, nil
}

// positions reads distances from the transmitter, which must increase.
func positions(t *datafile.Table, q *datafile.Quantity) (*datafile.Column, []float64, error) {
	c, xs, err := column(t, q, 0)
	for i := 1; i < len(xs); i++ {
		if xs[i] <= xs[i-1] {
			return nil, nil, c.Errorf(i, "%s follows %s; distances must increase from the transmitter outwards", c.Text(i), c.Text(i-1))
		}
	}
	return c, xs, err
}

// aroundSoundings gives each sounding the part of the path that is nearer to it than to another.
// The last section ends at the last sounding.
func aroundSoundings(t *datafile.Table) ([]float64, error) {
	c, xs, err := positions(t, datafile.Distance)
	if err != nil {
		return nil, err
	}
	if len(xs) < 2 {
		return nil, c.Errorf(0, "a survey needs at least two soundings")
	}
	steps, lengths := make([]float64, len(xs)), make([]float64, len(xs))
	start, previous := 0.0, 0.0
	for i, x := range xs {
		end := (x + xs[min(i+1, len(xs)-1)]) / 2
		steps[i], lengths[i] = x-previous, between(start, end)
		start, previous = end, x
	}
	usual := slices.Sorted(slices.Values(steps[1:]))[(len(steps)-2)/2]
	if xs[0] > 2*usual {
		c.Warnf(0, "the transmitter is at distance 0, so the first sounding also stands for the %.6g m before it", xs[0])
	}
	if widest := slices.Max(steps[1:]); widest > 20*usual {
		c.Warnf(slices.Index(steps[1:], widest)+1, "the %.6g m before this row have no sounding, and are filled from the nearest ones", widest)
	}
	return lengths, nil
}

// givenLengths reads sections by their lengths. The last continues, so it needs none.
func givenLengths(t *datafile.Table) ([]float64, error) {
	c, err := t.Find(datafile.Length)
	if err != nil {
		return nil, err
	}
	lengths := make([]float64, t.Len())
	for i := range lengths {
		if i == len(lengths)-1 && c.Unbounded(i) {
			break
		}
		if lengths[i], err = atLeast(c, i, 0); err != nil {
			return nil, err
		}
		if lengths[i] == 0 {
			return nil, c.Errorf(i, "the section length is 0; it must be above 0")
		}
	}
	return lengths, nil
}

// betweenEnds reads sections by their starts, their ends or both.
func betweenEnds(t *datafile.Table) ([]float64, error) {
	var startColumn, endColumn *datafile.Column
	var starts, ends []float64
	var err error
	if t.Has(datafile.Start) {
		if startColumn, starts, err = positions(t, datafile.Start); err != nil {
			return nil, err
		}
	}
	if t.Has(datafile.End) {
		if endColumn, ends, err = positions(t, datafile.End); err != nil {
			return nil, err
		}
		if ends[0] == 0 {
			return nil, endColumn.Errorf(0, "the first section ends at 0; it must end beyond the transmitter")
		}
	} else {
		// The last section continues, so its length is of no account.
		last := len(starts) - 1
		ends = append(slices.Clone(starts[1:]), starts[last]+max(1, starts[last]-starts[max(0, last-1)]))
	}
	lengths := make([]float64, len(ends))
	previous := 0.0
	for i, end := range ends {
		if starts != nil && math.Abs(starts[i]-previous) > 1e-6 {
			return nil, startColumn.Errorf(i, "this section starts at %.9g m, but must start at %.9g m, to leave no gap and no overlap", starts[i], previous)
		}
		lengths[i], previous = between(previous, end), end
	}
	return lengths, nil
}
