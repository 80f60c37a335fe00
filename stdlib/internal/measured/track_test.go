package measured

import (
	"fmt"
	"testing"
)

func TestSurveyFromCoordinates(t *testing.T) {
	read := func(s Source) (string, error) {
		sections, err := readSurvey(s)
		return fmt.Sprintf("%.6g", sections), err
	}
	expectSame(t, read, "[{250 1} {500 2} {250 3}]", map[string]outcome{
		"map":             {"Easting (m),Northing (m),h (m)\n5000,100,1\n5300,500,2\n5600,900,3\n", ""},
		"archive":         {"Latitude\tLongitude\tDist rel X [km]\tDist rel Y [km]\tEsEs [m]\n80\t1\t0\t0\t1\n81\t1\t0\t0.5\t2\n82\t1\t0\t1\t3\n", ""},
		"there and back":  {"x_m,y_m,h_m\n0,0,1\n0,500,2\n0,0,3\n", "its ends are only 0 m apart"},
		"standing still":  {"x_m,y_m,h_m\n0,0,1\n0,500,1.5\n0,500,2.5\n0,1000,3\n", "such rows are averaged"},
		"no fix":          {"x_m,y_m,h_m\n0,0,1\n0,500,2\nNaN,NaN,9\n0,1000,3\n", "row 4, column 1 (\"x_m\"): a row with no position"},
		"no distance":     {"distance_m,h_m\n0,1\n500,2\n-999,-999\n1000,3\n", "a row with no position"},
		"thousands":       {"distance_m,h_m\n0,1.0\n500,2.0\n\"1,000\",3.0\n", `"1,000" is read as 1000`},
		"unheaded time":   {"distance_m,h_m,\n0,1.0,10:00\n500,2.0,10:01\n1000,3.0,10:02\n", ""},
		"no sounding":     {"distance_m,h_m\n0,1\n500,NaN\n1000,3\n", "the gap is bridged"},
		"fill value":      {"distance_m,h_m\n0,1\n500,-999\n1000,3\n", `"-999" marks a missing thickness`},
		"flagged invalid": {"/* x */\nDistance [m]\tEsEs [m]\n0\t1\n500\t/7\n1000\t3\n", "the gap is bridged"},
	})
	// On WGS 84 a degree of the equator is 6378137 m × π/180.
	expectSame(t, read, "[{27829.9 1} {27829.9 2}]", map[string]outcome{
		"antimeridian": {"lat,lon,h_m\n0,179.75,1\n0,-179.75,2\n", ""},
		"minutes":      {"Latitude,Longitude,Ice thickness (m)\n0°00'N,0°15'00\"W,1\n0 N,E 0 15.0,2\n", ""},
	})
	expectErrors(t, read, map[string]outcome{"swapped": {"lat,lon,h_m\n120,80,1\n121,80,2\n", "the latitude is 120"}})
}

func TestOnlyTheGroundsHeightMakesATerrain(t *testing.T) {
	heights := func(choices ...string) func(Source) ([]float64, error) {
		return func(s Source) ([]float64, error) {
			s.Choices = choices
			survey, err := s.Survey(5)
			return survey.Heights, err
		}
	}
	under := func(heading string) string { return "distance_km,thickness_m," + heading + "\n0,1,12\n1,2,15\n" }
	expectSame(t, heights(), []float64{12, 15}, map[string]outcome{
		"surface":   {under("Surface elevation (m)"), ""},
		"elevation": {under("elevation_m"), ""},
		"height":    {under("height_m"), "not of an aircraft"},
		"both":      {"distance_km,thickness_m,GPS height (m),ground height (m)\n0,1,90,12\n1,2,90,15\n", ""},
	})
	expectSame(t, heights(), nil, map[string]outcome{
		"altitude": {under("Altitude [m]"), "is not used"},
		"GPS":      {under("gps_height_m"), "is not used"},
		"antenna":  {under("Antenna height (m)"), "is not used"},
		"remark":   {under("Height [m] (laser altimeter)"), "is not used"},
		"archive":  {"/* x */\n" + under("Height [m]"), "is not used"},
		"snow":     {under("Snow height (cm)"), "the snow depth is not used"},
	})
	expectSame(t, heights("height=Altitude"), []float64{12, 15}, map[string]outcome{"chosen": {under("Altitude [m]"), ""}})
	expectSame(t, heights("height=none"), nil, map[string]outcome{"declined": {under("height_m"), ""}})
	expectErrors(t, Source.Relief, map[string]outcome{"aloft": {"distance_km,altitude_m\n0,1\n1,2\n", `add "height=2"`}})
}

func TestPlaces(t *testing.T) {
	read := func(s Source) (string, error) {
		p, err := s.Places()
		return fmt.Sprint(p.Lat, p.Lon, p.Values, " ", p.Name, " ", p.Unit), err
	}
	expectSame(t, read, "[80 81] [-10 -11] [1.5 2] ice m", map[string]outcome{"west": {"site,Lat,Lon (°W),ice (cm)\nA,80,10,150\nB,81,11,200\n", ""}})
	expectErrors(t, read, map[string]outcome{"two values": {"lat,lon,a,b\n1,2,3,4\n", `"a", "b" could each be the value`}})
}
