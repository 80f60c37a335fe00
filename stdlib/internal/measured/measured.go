// Package measured turns tables of measurements into ice cores, surveys and materials.
// Each error names the file, and the row and column where it has them.
package measured

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/datafile"
	"groundwave/stdlib/internal/datafile/cell"
)

// Source is a file, with the user's choices among its sheets and columns.
type Source struct {
	Path    string
	Choices []string
	Warn    func(message string)
}

func (s Source) request(quantities ...*datafile.Quantity) datafile.Request {
	return datafile.Request{Quantities: quantities, Choices: s.Choices, Warn: s.Warn}
}

// Table reads a table of any content.
func (s Source) Table() (*datafile.Table, error) {
	request := s.request(datafile.Distance, datafile.Frequency, datafile.PathLoss, datafile.BasicLoss, datafile.Loss, datafile.Field,
		datafile.Thickness, datafile.Depth, datafile.Permittivity, datafile.Conductivity)
	request.Extras = []*datafile.Quantity{datafile.Temperature, datafile.Salinity, datafile.Latitude, datafile.Longitude, datafile.Height}
	return datafile.Read(s.Path, request)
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
	if err == nil && cell.Fill(c.Text(i)) > 0 && c.Quantity != datafile.Distance && c.Quantity != datafile.Frequency {
		c.Warnf(i, "%s often marks a missing value, but is taken as the %s", c.Text(i), c.Quantity.Name)
	}
	return v, err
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

// IsOddConductivity reports whether σ in S/m falls between the saltiest brine and the metals, as that of soil in
// mS/m does, or that of sea water in mS/cm or µS/cm.
func IsOddConductivity(sigma float64) bool { return sigma > 25 && sigma < 1e5 }

// conductivities reads σ, or its reciprocal from a column of resistivities.
func conductivities(t *datafile.Table) ([]float64, error) {
	q := t.First(datafile.Conductivity, datafile.Resistivity)
	c, values, err := column(t, q, 0)
	if err != nil {
		return nil, err
	}
	if q == datafile.Conductivity {
		warnOfMelt(t, c, values)
		if i := slices.IndexFunc(values, IsOddConductivity); i >= 0 {
			c.Warnf(i, "%g S/m is more than any ice, soil or brine conducts; if the unit is another, give it in the heading, as in sigma_mS_m", values[i])
		}
		return values, nil
	}
	for i, rho := range values {
		if values[i] = 1 / rho; math.IsInf(values[i], 0) {
			return nil, c.Errorf(i, "the resistivity is %s; it must be above 0", c.Text(i))
		}
	}
	warnOfMelt(t, c, values)
	return values, nil
}

// ofMelt matches the mention of melted samples, or of a conductivity at room temperature.
var ofMelt = regexp.MustCompile(`(?i)melted|melting|melt.?water|thawed|(at|@) ?2[05] ?°?C`)

// warnOfMelt questions a conductivity that may be that of melted samples, about a thousand times the ice's.
// Melt conducts 0.09 to 0.2 S/m for each g/kg of salt, and even warm ice under a tenth of that.
func warnOfMelt(t *datafile.Table, c *datafile.Column, sigma []float64) {
	var salinity *datafile.Column
	if all := t.All(datafile.Salinity); all != nil {
		salinity = all[0]
	}
	fromMeter := strings.HasSuffix(c.Written.Symbol, "/cm") || ofMelt.MatchString(t.Notes()+c.Heading) ||
		len(t.Keeping(func(o *datafile.Column) bool {
			return o.Says("sample|lab|laboratory|melt") && o.Says("temp|temperature") || o.Says("conductance")
		}).Columns) > 0
	high, layers := 0, max(1, len(sigma)-1) // the last row may be the sea
	for i, v := range sigma[:layers] {
		if salinity != nil && !salinity.Missing(i) {
			if s, err := salinity.Number(i); err == nil && s > 0 && s < 25 && v > 0.04*s {
				high++
			}
		} else if fromMeter && v > 0.02 {
			high++
		}
	}
	if 2*high > layers || c.Says("melt|melted|meltwater|thawed|brine|conductance") {
		c.WarnHeadingf("this looks like the conductivity of melted samples or brine, up to a thousand times that of the ice, but is used as the layers' own; " +
			"ReadCore works out the ice's from its salinity and temperature")
	}
}

// between is b − a without the rounding error of the subtraction, so that depths of 0.1 and 0.3
// give the same layer as a thickness of 0.2.
func between(a, b float64) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatFloat(b-a, 'g', 12, 64), 64) // FormatFloat's output always parses
	return v
}
