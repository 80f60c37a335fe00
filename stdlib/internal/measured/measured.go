// Package measured turns tables of measurements into ice cores, surveys and materials.
// Each error names the file, and the row and column where it has them.
package measured

import (
	"math"
	"slices"
	"strconv"

	"groundwave/stdlib/internal/datafile"
)

// Source is a file, with the user's choices among its sheets and columns.
type Source struct {
	Path    string
	Choices []string
	Warn    func(message string)
}

func (s Source) read(openEnded []*datafile.Quantity, quantities ...*datafile.Quantity) (*datafile.Table, error) {
	return datafile.Read(s.Path, datafile.Request{Quantities: quantities, OpenEnded: openEnded, Choices: s.Choices, Warn: s.Warn})
}

// Table reads a table of any content.
func (s Source) Table() (*datafile.Table, error) {
	return s.read(nil, datafile.Distance, datafile.Frequency, datafile.PathLoss, datafile.BasicLoss, datafile.Loss, datafile.Field,
		datafile.Thickness, datafile.Depth, datafile.Permittivity, datafile.Conductivity)
}

// largest is above any real value, and below those such as 1e32 that stand for a missing one.
const largest = 1e12

// atLeast reads row i of a column as a number no less than least.
func atLeast(c *datafile.Column, i int, least float64) (float64, error) {
	v, err := c.Number(i)
	if err == nil && v < least {
		err = c.Errorf(i, "the %s is %s; it must be at least %g", c.Quantity.Name, c.Text(i), least)
	}
	if err == nil && v > largest && c.Quantity != datafile.Resistivity {
		err = c.Errorf(i, "the %s is %s; it must be at most %g in SI units", c.Quantity.Name, c.Text(i), largest)
	}
	if err == nil && isFill(c.Text(i)) && c.Quantity != datafile.Distance && c.Quantity != datafile.Frequency {
		c.Warnf(i, "%s often marks a missing value, but is taken as the %s", c.Text(i), c.Quantity.Name)
	}
	return v, err
}

// isFill recognises the rows of nines that loggers write where they have no reading.
func isFill(text string) bool {
	v, _ := strconv.ParseFloat(text, 64) // 0 unless it is a plain number
	v = math.Floor(v)
	return v == 999 || v == 9999 || v == 99999 || v == 999999
}

// column reads all of q as numbers no less than least.
func column(t *datafile.Table, q *datafile.Quantity, least float64) (*datafile.Column, []float64, error) {
	c, err := t.Find(q)
	if err != nil {
		return nil, nil, err
	}
	values := make([]float64, t.Len())
	for i := range values {
		if values[i], err = atLeast(c, i, least); err != nil {
			return nil, nil, err
		}
	}
	return c, values, nil
}

// conductivities reads σ, or its reciprocal from a column of resistivities.
func conductivities(t *datafile.Table) ([]float64, error) {
	q := t.First(datafile.Conductivity, datafile.Resistivity)
	c, values, err := column(t, q, 0)
	if err != nil {
		return nil, err
	}
	if q == datafile.Conductivity {
		// Sea water in mS/cm, mS/m or µS/cm falls between the saltiest brine and the metals.
		if i := slices.IndexFunc(values, func(sigma float64) bool { return sigma > 25 && sigma < 1e5 }); i >= 0 {
			c.Warnf(i, "%g S/m is more than any ice, soil or brine conducts; if the unit is another, give it in the heading, as in sigma_mS_m", values[i])
		}
		return values, nil
	}
	for i, rho := range values {
		if values[i] = 1 / rho; math.IsInf(values[i], 0) {
			return nil, c.Errorf(i, "the resistivity is %s; it must be above 0", c.Text(i))
		}
	}
	return values, nil
}

// between is b − a without the rounding error of the subtraction, so that depths of 0.1 and 0.3
// give the same layer as a thickness of 0.2.
func between(a, b float64) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatFloat(b-a, 'g', 12, 64), 64) // FormatFloat's output always parses
	return v
}
