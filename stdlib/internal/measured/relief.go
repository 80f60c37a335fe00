package measured

import (
	"slices"
	"strconv"

	"groundwave/stdlib/internal/datafile"
)

// Relief is the height of the surface along a path, in metres.
type Relief struct{ Distances, Heights []float64 }

// Relief reads heights along a path, at given distances or places.
func (s Source) Relief() (Relief, error) {
	request := s.request(datafile.Distance, datafile.Height)
	request.Extras = coordinates()
	t, err := datafile.Read(s.Path, request)
	if err != nil {
		return Relief{}, err
	}
	along, err := readTrack(t)
	if err != nil {
		return Relief{}, err
	}
	grounds := t.Keeping(func(c *datafile.Column) bool { return c.Chosen() || !isAloft(c) })
	if aloft := t.All(datafile.Height); !grounds.Mentions(datafile.Height) && aloft != nil {
		return Relief{}, t.Errorf("%q may be the height of an aircraft, a GPS receiver or an antenna; if it is the ground's, add %q as the last argument",
			aloft[0].Heading, heightChoice(aloft[0]))
	}
	c, err := grounds.Find(datafile.Height)
	if err != nil {
		return Relief{}, err
	}
	t.WarnUnused(datafile.Thickness, "ReadSurvey reads both the ice and the heights")
	if !isOfGround(c) && (hasFlown(t) || t.Has(datafile.Latitude) && c.Says("height|heights")) {
		c.WarnHeadingf("this is taken as the height of the ground, not of an aircraft, a GPS receiver or an antenna; add %q as the last argument to confirm it", heightChoice(c))
	}
	heights, err := along.bridged(c, (*datafile.Column).Number)
	return Relief{along.xs, heights}, err
}

// surveyRelief returns the heights in a survey of ice, if they are those of its surface.
func surveyRelief(t *datafile.Table, along track, thickness []float64) (Relief, error) {
	grounds := t.Keeping(func(c *datafile.Column) bool { return c.Chosen() || !isAloft(c) && !c.Says("z") })
	unused := func(c *datafile.Column, why string) (Relief, error) {
		c.WarnHeadingf("this height is not used, as %s; if it is that of the surface, add %q as the last argument, and otherwise \"height=none\"", why, heightChoice(c))
		return Relief{}, nil
	}
	all := t.All(datafile.Height)
	if !grounds.Has(datafile.Height) {
		if all == nil {
			if _, err := grounds.Find(datafile.Height); err != nil && grounds.Mentions(datafile.Height) {
				t.Warnf("a height is not used, as it cannot be read (%v); \"height=none\" confirms a level path", err)
			}
			return Relief{}, nil
		}
		return unused(all[0], "it may be that of an aircraft, a GPS receiver or an antenna")
	}
	var heights []float64
	c, err := grounds.Find(datafile.Height)
	if err == nil {
		heights, err = along.bridged(c, (*datafile.Column).Number)
	}
	switch {
	case err != nil && !t.Chose(datafile.Height) && all != nil:
		return unused(all[0], "it cannot be read ("+err.Error()+")")
	case err != nil || isOfGround(c):
		return Relief{along.xs, heights}, err
	case slices.Max(heights) < -5:
		return unused(c, "it may be that of the sea floor")
	case hasFlown(t) || (t.IsArchive() || t.Has(datafile.Latitude)) && slices.Min(heights) > slices.Max(thickness):
		return unused(c, "it may be that of an aircraft, a GPS receiver or an antenna")
	}
	if !c.Says("elevation|elev") || t.Has(datafile.Latitude) {
		c.WarnHeadingf("this is taken as the height of the surface, not of an aircraft, a GPS receiver or an antenna; "+
			"add %q as the last argument to confirm it, or \"height=none\" for a level path", heightChoice(c))
	}
	return Relief{along.xs, heights}, nil
}

func heightChoice(c *datafile.Column) string { return "height=" + strconv.Itoa(c.Index()+1) }

const flightWords = "aircraft|airplane|plane|flight|flying|helicopter|heli|drone|uav|bird|laser|altimeter|pitch|roll|agl"

// isAloft reports whether a heading could be that of something above the ground.
func isAloft(c *datafile.Column) bool {
	return c.Says(flightWords+"|gps|gnss|dgps|antenna|antennas|ant|mast|tower|tx|rx|transmitter|receiver|sensor|instrument|platform|above") && !c.Says("sea|msl") ||
		c.Says("aircraft|flight|gps|gnss|antenna") || c.Says("altitude|alt") && !c.Says(groundWords)
}

const groundWords = "ground|terrain|surface|land|topography|topo|dem|srtm|gelandehohe"

func isOfGround(c *datafile.Column) bool { return c.Chosen() || c.Says(groundWords) }

// hasFlown reports whether a table has the columns of an airborne survey.
func hasFlown(t *datafile.Table) bool {
	return t.Keeping(func(c *datafile.Column) bool { return c.Says(flightWords + "|altitude") }).Columns != nil
}
