package measured

import (
	"math"
	"slices"

	"groundwave/stdlib/internal/datafile"
)

// Section is a stretch of a survey, over which the ice has one thickness.
type Section struct{ Length, Thickness float64 }

// Survey is the ice along a path, from the transmitter outwards.
type Survey struct {
	Sections []Section
	Relief   // empty unless the table has the heights of the surface
}

// Survey reads thickness along a path. Its rows are soundings at given distances or places, or sections
// given by their lengths or by their two ends.
func (s Source) Survey(maxSections int) (survey Survey, err error) {
	request := s.request(datafile.Distance, datafile.Length, datafile.Start, datafile.End, datafile.Thickness)
	request.Extras = append(coordinates(), datafile.Height)
	t, err := datafile.Read(s.Path, request)
	if err != nil {
		return survey, err
	}
	if t.Len() > maxSections {
		return survey, t.Errorf("the table has %d rows; at most %d sections are allowed", t.Len(), maxSections)
	}
	if !t.Mentions(datafile.Thickness) && t.Has(datafile.Height) {
		return survey, t.Errorf("the table has heights but no thickness of ice; use ReadTerrain, as in ReadTerrain(%q, Land), or add %q as the last argument",
			s.Path, "thickness=ITS HEADING")
	}
	var lengths []float64
	var along track
	switch q := t.First(datafile.Distance, datafile.End, datafile.Start, datafile.Length); {
	case q == datafile.Distance || !t.Has(q) || prefersCoordinates(t, q):
		t.WarnUnused(datafile.Length, "each row is taken as a sounding at its distance")
		if along, err = readTrack(t); err == nil {
			lengths, err = along.aroundSoundings()
		}
	case q == datafile.Length:
		lengths, err = givenLengths(t)
	default:
		lengths, err = betweenEnds(t)
	}
	if err != nil {
		return survey, err
	}
	if along.xs == nil {
		along = middles(lengths)
	}
	c, err := t.Find(datafile.Thickness)
	if err != nil {
		return survey, err
	}
	thickness, err := along.bridged(c, sounding)
	if err != nil {
		return survey, err
	}
	for _, q := range []*datafile.Quantity{datafile.Permittivity, datafile.Conductivity, datafile.Snow} {
		t.WarnUnused(q, "a survey gives only the thickness of one material")
	}
	for i, length := range lengths {
		survey.Sections = append(survey.Sections, Section{length, thickness[i]})
	}
	survey.Relief, err = surveyRelief(t, along, thickness)
	return survey, err
}

// sounding reads a thickness. Over open water an electromagnetic sounder scatters a little below 0.
func sounding(c *datafile.Column, i int) (float64, error) {
	if v, err := c.Number(i); err == nil && v < 0 && v > -0.1 {
		c.Warnf(i, "a thickness a little below 0, as %s is, is taken as open water", c.Text(i))
		return 0, nil
	}
	return atLeast(c, i, 0)
}

// positions reads distances from the transmitter, which must increase.
func positions(t *datafile.Table, q *datafile.Quantity) (*datafile.Column, []float64, error) {
	c, xs, err := column(t, q, 0)
	for i := 1; i < len(xs); i++ {
		if xs[i] <= xs[i-1] {
			return nil, nil, notIncreasing(c, i, i-1)
		}
	}
	return c, xs, err
}

func notIncreasing(c *datafile.Column, row, before int) error {
	return c.Errorf(row, "%s follows %s; distances must increase from the transmitter outwards", c.Text(row), c.Text(before))
}

// aroundSoundings gives each sounding the part of the path that is nearer to it than to another.
// The last section ends at the last sounding.
func (t track) aroundSoundings() ([]float64, error) {
	c, xs := t.column, t.xs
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
		c.Warnf(t.rows[slices.Index(steps[1:], widest)+1][0], "the %.6g m before this row have no sounding, and are filled from the nearest ones", widest)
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
