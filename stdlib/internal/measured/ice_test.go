package measured

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// readIce gives each layer as its thickness and the name of its ice.
func readIce(choices ...string) func(Source) (string, error) {
	return func(s Source) (text string, err error) {
		s.Choices = choices
		layers, err := s.Ice()
		for _, l := range layers {
			text += fmt.Sprintf("%v m %s; ", l.Thickness, strings.TrimPrefix(l.Material.Name, "sea ice "))
		}
		return text, err
	}
}

const (
	wantIce   = "0.2 m at -10 °C, 6 g/kg; 0.2 m at -5 °C, 4 g/kg; "
	iceHeader = "top_cm,bottom_cm,T (°C),S\n"
	twoCores  = "Core," + iceHeader + "A,0,50,-2,9\nB,0,20,-10,6\nB,20,40,-5,4\n"
	sisters   = "Station,Core," + iceHeader + "1,TEMP,0,0,-2,\n1,SAL,0,9,,9\n2,TEMP,0,0,-12.5,\n2,TEMP,40,40,-2.5,\n2,SAL,0,20,,6\n2,SAL,20,40,,4\n2,DEN,0,9,,9\n"
)

func TestIceAsItIsMeasured(t *testing.T) {
	book := excelize.NewFile()
	for sheet, rows := range map[string][][]any{
		"Salinity core":    {{"Station", "A"}, {"Ice thickness [cm]", 41}, {}, {"Top [cm]", "Bottom [cm]", "Salinity", "Sample Temperature [°C]"}, {0, 20, 6, 18}, {20, 40, 4, 18}},
		"Temperature core": {{"Ice depth (from top) [cm]", "Temperature [°C]"}, {0, -12.5}, {40, -2.5}},
		"Snow pit":         {{"Depth [cm]", "Temperature [°C]", "Salinity"}, {5, -20, 1}},
	} {
		_, err := book.NewSheet(sheet)
		succeed(t, err)
		for i, row := range rows {
			succeed(t, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	saved, err := book.WriteToBuffer()
	succeed(t, err)
	expectSame(t, readIce(), wantIce, map[string]outcome{
		"sections":          {iceHeader + "0,20,-10,6\n20,40,-5,4\n", ""},
		"negative downward": {iceHeader + "0,-20,-10,6\n-20,-40,-5,4\n", ""},
		"bottom first":      {iceHeader + "20,40,-5,4\n0,20,-10,6\n", ""},
		"intervals, kelvin": {"Depth (cm);Temp (K);Bulk salinity (‰)\n0-20;263,15;6\n20-40;268,15;4\n", ""},
		"middles":           {"mid depth (m),temperature,salinity\n0.1,-10,6\n0.3,-5,4\n", ""},
		"plain middles":     {"depth_m,temperature,salinity\n-0.1,-10,6\n-0.3,-5,4\n", "the ice ends at 0.4 m"},
		"bottoms":           {"depth_m,temperature,salinity\n0.2,-10,6\n0.4,-5,4\n", "taken as the bottom of its section"},
		"thicknesses":       {"thickness_m,temperature,salinity\n0.2,-10,6\n0.2,-5,4\n", ""},
		"other depths":      {iceHeader + "0,0,-12.5,\n0,20,,6\n20,40,,4\n40,40,-2.5,\n", ""},
		"side by side":      {"top_cm,bottom_cm,salinity,depth_cm,temperature\n0,20,6,0,-12.5\n20,40,4,20,-7.5\n,,,40,-2.5\n", ""},
		"gap":               {iceHeader + "0,18,-10,6\n22,40,-5,4\n", "the 0.04 m above this section have no salinity"},
		"two sheets":        {saved.String(), `sheet "Temperature core"`},
	})
	expectSame(t, readIce("B"), wantIce, map[string]outcome{
		"chosen":        {twoCores, ""},
		"labelled once": {strings.Replace(twoCores, "B,20", ",20", 1), ""},
	})
	expectSame(t, readIce("2, SAL"), wantIce, map[string]outcome{"sister": {sisters, `sister core "2"`}})
	expectSame(t, readIce("Station=2"), wantIce, map[string]outcome{"station": {sisters, `"2, SAL" is taken`}})
	expectSame(t, readIce(), "0.2 m at -0.2728 °C, 5 g/kg; ", map[string]outcome{"summer": {iceHeader + "0,20,0.1,5\n", "above the melting point"}})
	expectErrors(t, readIce(), map[string]outcome{
		"no choice":      {twoCores, `there are 2 cores: "A", "B"`},
		"no labels":      {iceHeader + "0,20,-10,6\n0,20,-5,4\n", "if the table holds several cores"},
		"no temperature": {"top_cm,bottom_cm,salinity,Sample temperature (°C)\n0,20,6,18\n", "no column holds the temperature"},
		"of the melt":    {iceHeader + "0,20,18,6\n", "18 is no temperature of ice"},
		"not in g/kg":    {"top_cm,bottom_cm,T,salinity (%)\n0,20,-3,0.6\n", `the unit "%" is not one of g/kg`},
	})
}

func TestConductivityOfMeltIsQuestioned(t *testing.T) {
	for columns, want := range map[string]bool{
		"salinity,conductivity (S/m)\n5,0.9":       true,
		"salinity,conductivity\n5,9":               true,
		"EC (mS/cm)\n9":                            true,
		"conductivity of melted sample (S/m)\n0.1": true,
		"salinity,conductivity (mS/m)\n5,2":        false,
		"EC (µS/cm)\n3":                            false,
	} {
		source, warnings := file(t, "thickness_m,eps_r,"+strings.Replace(columns, "\n", "\n1,8,", 1))
		if _, err := source.Core(false, 10); err != nil || strings.Contains(fmt.Sprint(*warnings), "of melted samples") != want {
			t.Errorf("%q: %v, %q", columns, err, *warnings)
		}
	}
}
