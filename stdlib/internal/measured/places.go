package measured

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/datafile"
	"groundwave/stdlib/internal/datafile/header"
	"groundwave/stdlib/internal/unit"
)

// Places is one quantity at points on the earth.
type Places struct {
	Lat, Lon   []float64 // degrees
	Values     []float64 // in Unit; NaN where missing
	Name, Unit string    // the unit is SI if the file's is a known one, and otherwise as written
	Written    unit.Unit // what the values were converted from; zero unless the header gives a known unit
}

// Places reads a table of latitude, longitude and one more column of numbers. Of several, a choice names one.
func (s Source) Places() (Places, error) {
	request := s.request(datafile.Latitude, datafile.Longitude)
	request.Extras = []*datafile.Quantity{datafile.Thickness, datafile.Conductivity, datafile.Height}
	t, err := datafile.Read(s.Path, request)
	if err != nil {
		return Places{}, err
	}
	lat, points, err := readPoints(t, datafile.Latitude, datafile.Longitude, degrees)
	if err != nil {
		return Places{}, err
	}
	lon, _ := t.Find(datafile.Longitude) // readPoints has found it
	others := t.Keeping(func(c *datafile.Column) bool {
		return c.IsNumeric() && c.Heading != "" && c.Index() != lat.Index() && c.Index() != lon.Index()
	})
	if chosen := others.Keeping((*datafile.Column).Chosen); chosen.Columns != nil {
		others = chosen
	}
	var headings []string
	for _, c := range others.Columns {
		headings = append(headings, c.Heading)
	}
	if len(headings) == 0 {
		return Places{}, t.Errorf("no column of numbers stands beside the latitude and longitude")
	}
	if len(headings) > 1 {
		return Places{}, t.Errorf("the columns %s could each be the value; choose one by adding its heading, such as %q, as the last argument",
			header.Quoted(headings, 30), headings[0])
	}
	c, err := others.Named(headings[0])
	if err != nil {
		return Places{}, err
	}
	values, err := c.Values(t.Len())
	if err != nil {
		return Places{}, err
	}
	p := Places{Name: c.Title(), Unit: c.Unit, Written: c.Written}
	for _, at := range points {
		p.Lat, p.Lon, p.Values = append(p.Lat, at.a), append(p.Lon, at.b), append(p.Values, values[at.row])
	}
	return p, nil
}

// sexagesimal is an angle such as 85°06.5′N, N 85 06 30 or 12.5 W.
var sexagesimal = regexp.MustCompile(`^([NSEW]?)\s*([-−]?)(\d+(?:[.,]\d+)?)(?:[°º:\s]+(\d+(?:[.,]\d+)?))?(?:['′’:\s]+(\d+(?:[.,]\d+)?))?[°º'′’"″\s]*([NSEW]?)$`)

// degrees reads a latitude or a longitude, north and east positive.
func degrees(c *datafile.Column, i int) (v float64, err error) {
	limit, hemispheres := 90.0, "NS"
	if c.Quantity == datafile.Longitude {
		limit, hemispheres = 360, "EW"
	}
	if text := c.Text(i); !strings.ContainsAny(text, "NSEW°º: ") || !sexagesimal.MatchString(text) {
		v, err = c.Number(i)
	} else {
		parts := sexagesimal.FindStringSubmatch(text)
		side := parts[1] + parts[6]
		for k, part := range parts[3:6] {
			n, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // 0 if it is left out
			if v += n / math.Pow(60, float64(k)); k > 0 && n >= 60 || len(side) > 1 || !strings.Contains(hemispheres, side) {
				return 0, c.Errorf(i, "%q is not a %s", text, c.Quantity.Name)
			}
		}
		if parts[2] != "" || side == hemispheres[1:] || side == "" && c.Written.Symbol != "" && c.Written.ToSI(1) < 0 {
			v = -v
		}
	}
	if err == nil && math.Abs(v) > limit {
		err = c.Errorf(i, "the %s is %s; it must be in degrees, from −%g to %[3]g", c.Quantity.Name, c.Text(i), limit)
	}
	return v, err
}
