package stdlib

import (
	"fmt"
	"strings"
	"testing"
)

// expectReading checks what is read from each file, and that it warns only if a message is given.
func expectReading(t *testing.T, want, message string, read func(path string) any, contents ...string) {
	t.Helper()
	for _, content := range contents {
		r, got := record(t), ""
		err := faultOf(func() { got = fmt.Sprintf("%.6v", read(dataFile(t, "data.txt", content))) })
		if said := fmt.Sprint(err, r.warnings); got != want || !strings.Contains(said, message) || message == "" && len(r.warnings) > 0 {
			t.Errorf("%q: got %q with %s; want %q with %q", content, got, said, want, message)
		}
	}
}

// filled puts each text in the place of the @.
func filled(template string, texts ...string) (contents []string) {
	for _, text := range texts {
		contents = append(contents, strings.ReplaceAll(template, "@", text))
	}
	return contents
}

func profileAt5(path string) any { return ReadSurvey(path, SeaIce, Seawater).Profile().At(5) }
func lengthOf(path string) any   { return ReadSurvey(path, SeaIce, Seawater).Length() }

func columnNamed(name string) func(string) any {
	return func(path string) any { return ReadTable(path).Column(name) }
}

func TestUnitIsFoundBesideARemark(t *testing.T) {
	const survey = "Distance (m)\t@\n0\t41\n5\t44\n"
	expectReading(t, "0.44", "", profileAt5, filled(survey, "Ice thickness (cm, drilled)", "Thickness [drilled; cm]", "Thickness [cm] (W)", "Ice thickness without snow (cm)")...)
	expectReading(t, "0.44", "is taken as the thickness", profileAt5, filled(survey, "Snow + ice thickness (cm)")...)
	expectReading(t, "", `"cm or m"`, profileAt5, filled(survey, "Thickness (cm) (m)")...)
	const hill = "Distance (m),Ice thickness (m),@\n0,1,0\n5,1,0.5\n"
	expectReading(t, "0.5", "", profileAt5, filled(hill, "Elevation [m a.s.l.]", "Elevation (m AMSL)", "Elevation (masl)", "Elevation (m above sea level)")...)
	expectReading(t, "1", "a height is not used", profileAt5, filled(hill, "Elevation (fathoms)")...)
	expectReading(t, "[1852]", "", columnNamed("distance"), "Range (NM),E\n1,2\n")
	expectReading(t, "[1609.34]", "", columnNamed("distance"), "Miles,E\n1,2\n")
}

func TestNamesMayStandAboveTheirDescriptions(t *testing.T) {
	expectReading(t, "0.44", "", profileAt5, "Distance,Ice thickness\nalong line,drilled\nm,cm\n0,41\n5,44\n", "dist,thk\nfloat,float\nm,cm\n0,41\n5,44\n",
		"Distance  Thickness\nvalue     value\nm         cm\n0         41\n5         44\n")
}

func TestMarksOfAMissingValue(t *testing.T) {
	expectReading(t, "1.5", "bridged", profileAt5, filled("Distance (m),Thickness (m)\n0,1\n5,@\n10,2\n", "-999.25", "-9.99", "999", "99.99", "1e30", "9.96921e36", "no data")...)
	expectReading(t, "9.99", "often marks", profileAt5, "Distance (m),Thickness (cm)\n0,100\n5,999\n")
	expectReading(t, "[60 NaN]", "missing value", columnNamed("loss"), filled("# missing value: -1\nd (km),Loss (dB)\n1,60\n2,@\n", "-32768", "-8888", "-1.0")...)
}

func TestThousandsAreToldFromTheOtherNumbers(t *testing.T) {
	expectReading(t, "1250", "is read as 1250", lengthOf, "x (m)\th (m)\n0\t1.5\n1,250\t2\n", "x (m);h (m)\n0;1,5\n1.250;2\n", "x (m),h (cm)\n0,15\n500,20\n\"1,250\",20\n")
}

func TestStrayQuotesSwallowNoRow(t *testing.T) {
	const table = "Site@x (m)@Note\nA@0@\"big\nB@5@end\"\nC@9@\n"
	expectReading(t, "[0 5 9]", "", columnNamed("x"), filled(table, "\t")...)
	expectReading(t, "", "not closed", columnNamed("x"), filled(table, ",")...)
}

func TestMapCoordinatesUnderOtherNames(t *testing.T) {
	const survey = "@,h (m)\n0,0,1\n30,40,2\n"
	expectReading(t, "50", "", lengthOf, filled(survey, "UTM E [m],UTM N [m]", "xc (m),yc (m)", "X (m),Y offset (m)")...)
	expectReading(t, "100", "", lengthOf, "X (m),Y (m),h (m)\n500000,8000000,1\n500100,8000000,2\n")
	expectReading(t, "110574", "", lengthOf, filled("Lat,Lon,@,h (m)\n0,0,,,1\n1,0,,,2\n", "X (m),Y (m)", "Distance (m),Note")...)
	const fromShip = "Lat,Lon,Distance to ship (m),h (m)\n0,0,0,1\n1,0,9,2\n"
	expectReading(t, "9", `add "Lat"`, lengthOf, fromShip)
	expectReading(t, "110574", "", func(path string) any { return ReadSurvey(path, SeaIce, Seawater, "Lat").Length() }, fromShip)
	expectReading(t, "30", "X alone", lengthOf, filled(survey, "X (m),Y ship (m)")...)
	expectReading(t, "110574", "whole degrees", lengthOf, "Lat deg,Lat min,Lon,h (m)\n0,0,0,1\n1,30,0,2\n")
}

func TestErrorStaysLinearUnderAnyName(t *testing.T) {
	const radial = "d (km),Field (mV/m),@ (mV/m)\n1,20,1\n"
	expectReading(t, "[0.001]", "", columnNamed("error"), filled(radial, "Std dev", "1σ", "yerr", "Erreur", "Confidence interval")...)
	expectReading(t, "[60]", "keeps it linear", columnNamed("3"), filled(radial, "Margin")...)
	expectReading(t, "[0.001]", "", func(path string) any { return ReadTable(path, "error (mV/m)=3").Column("error") }, filled(radial, "Margin", "Field b")...)
	expectReading(t, "[80]", "", columnNamed("3"), "d (km),Field (mV/m),Model (mV/m)\n1,12,10\n")
}

func TestBasicLossUnderAnyNameIsQuestioned(t *testing.T) {
	expectReading(t, "[60]", "6.02 dB", columnNamed("loss"), filled("d (km)\t@\n1\t60\n", "Loss, basic (dB)", "BTL (dB)", "A_btl__db")...)
}

func TestMeltIsQuestioned(t *testing.T) {
	expectReading(t, "1", "melted samples", func(path string) any { return ReadLayers(path).Thickness() },
		"# measured on melted samples\nh (m),Conductivity (S/m),eps_r\n1,0.12,8\n", "h (m),Specific conductance (µS/cm),eps_r\n1,100,8\n",
		"h (m),Cond at 25 °C (mS/m),eps_r\n1,900,8\n", "h (m),Resistivity (ohm m),Salinity,eps_r\n1,0.8,7,8\n")
}

func TestCoresAreToldApartUnderAnyHeading(t *testing.T) {
	thickness := func(path string) any { return ReadCore(path).Thickness() }
	expectReading(t, "", `2 cores: "A", "B"`, thickness, "Hole,Top (cm),Bottom (cm),T,S\nA,0,10,-10,5\nA,10,30,-5,4\nB,0,50,-5,4\n")
	expectReading(t, "0.3", "", thickness, filled("Texture,Top (cm),Bottom (cm),T,S\n@", "fine,0,10,-10,5\ncoarse,10,30,-5,4\n", "coarse,10,20,-5,4\ncoarse,20,30,-5,4\nfine,0,10,-10,5\n")...)
}

func TestTextAmongBlanksShiftsNoNumber(t *testing.T) {
	expectReading(t, "[0 2500]", "", columnNamed("distance"), "Station name  Distance  h (m)\n-             km        -\nFar ridge     0         1\nNorth camp    2.5       2\n",
		"Site   Range (m)  h (m)\nlead   0          5,7\n# redone in April, by boat\nridge  2500       2,2\n")
	expectReading(t, "[0 5]", "in doubt", columnNamed("x"), "x_m Station name h (cm) n Note\n0 Far ridge 43 1\n5 Far ridge 76 2 core 3\n")
	expectReading(t, "", "values for the", columnNamed("sigma"), "h Site sigma Wind\n2 camp 0.0005 E\n3 bay 0.001 E\n1 core 3 lead 0.0035 N\n")
}

func TestArchiveKeepsRowsWithNoNumbers(t *testing.T) {
	expectReading(t, "[NaN 5 NaN 6]", "missing value", columnNamed("Sal"), "/* DATA DESCRIPTION:\n*/\nEvent\tLat\tSal\tComment\nA\t\t\tlost\nB\t80\t5\t\nC\t\t\tno fix\nD\t81\t6\t\n")
}

func TestMetadataAboveTheHeaderIsPassedOver(t *testing.T) {
	const station = "Station  Lat  Lon\nA  71.3  156.2\n\n"
	for _, content := range []string{
		station + "Power: 5 kW\nFrequency (kHz)  500\n# Distance (km) Loss (dB)\n1 40\n2 50\n",
		station + "Operator  Kim  Ship  Polar\nBarrow, April 2020\nd/km  loss in dB\n   1          40\n   2          50\n",
		"# made by logger v2.1\n# Note  Site   d/km  Loss [dB]  Station name\n        camp   1     40         Far ridge\n        lead   2     50         Far ridge\n",
		"Power: 5 kW\nFrequency (kHz)  500\n# Lat    d/km  Loss (dB)\n  81.25  1     40\n  81.25  2     50\n",
		"Site,Barrow\n# Range,Loss\nkm,dB\n1,40\n2,50\n",
		"Range (km)  Loss (dB)   Time\n         1         40  10:00\n\n         2             10:01\n",
		"Field dBu  Dist [km]  quality  Note\n85.5  1  good  core 3\n74.1  2  ok  core 4\n",
	} {
		record(t)
		if got := ReadTable(dataFile(t, "data.txt", content)).Column("distance"); fmt.Sprint(got) != "[1000 2000]" {
			t.Errorf("%q: got %v", content, got)
		}
	}
}

func TestANamedValueUnderWordsStartsNoTable(t *testing.T) {
	const table = "# Ice thickness (m) Relative permittivity sigma_Sm\n2.5 3.5 0.0054\ninf 80 4\n"
	thickness := func(path string) any { return ReadStack(path).Thickness() }
	expectReading(t, "2.5", "", thickness, filled("@\n"+table, "# made by logger v2.1\nCore 7", "Operator  Kim  Ship  Polar\nLatitude  71.3", "# x y z\nPower: 5 kW")...)
}
