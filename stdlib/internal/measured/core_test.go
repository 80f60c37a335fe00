package measured

import (
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func readCore(s Source) ([]Layer, error) { return s.Core(true, 10) }

var wantCore = []Layer{{0.35, 5.5, 0.0001}, {1.2, 8, 0.000251}, {math.Inf(1), 80, 4}}

const (
	coreHeader = "thickness_m,eps_r,sigma\n"
	coreRows   = "0.35,5.5,0.0001\n1.2,8,0.000251\n,80,4\n"
	coreLayers = "0.35,5.5,0.0001\n1.2,8,0.000251\n"
	microCore  = "Épaisseur (cm)\teps_r\tConductivity (µS/m)\r\n35\t5.5\t100\r\n120\t8\t251\r\n\t80\t4000000\r\n"
)

func encoded(e encoding.Encoding, text string) string {
	saved, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return saved
}

// savedForms all hold wantCore.
var savedForms = map[string]outcome{
	"clean":           {coreHeader + coreRows, ""},
	"BOM":             {"\ufeff" + coreHeader + coreRows, ""},
	"UTF-16":          {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), microCore), ""},
	"UTF-16 BE":       {encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), microCore), ""},
	"UTF-16 unmarked": {encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), microCore), ""},
	"Windows-1252":    {encoded(charmap.Windows1252, microCore), ""},
	"old Mac":         {strings.ReplaceAll(coreHeader+coreRows, "\n", "\r"), ""},
	"decimal commas":  {"sep=;\nthickness_m;eps_r;sigma\n0,35;5,5;1,0E-04\n1,200;8;0,000251\n;80;4\n;;\n", ""},
	"quoted commas":   {coreHeader + `"0,35","5,5","0,0001"` + "\n" + `"1,2", 8, "0,000251"` + "\n,80,4", ""},
	"titles": {"Core 7, \"Barrow, 2020\nLatitude,71.3\nThickness (m),1.55\n\n# thickness, eps_r, sigma\n" +
		coreHeader + "# top\n\n0.35,5.5,0.0001 # soft, wet\n#9,9,9\n,,\n1.2,8,0.000251\n% sea\n,80,4\n", `row 10: "#9 9 9" has the shape of a row`},
	"order and extras": {",Salinity (psu), SIGMA ,Note,Eps R,Layer Thickness (M),\n" +
		"0,5,0.0001,\"soft,\nwet\",5.5,0.35,\n1,,0.000251,4\" corer,8,1.2,\n2,34,4,sea,80,NaN,\n", ""},
	"uncertainties":     {"thickness_m,thickness_err,eps_r,eps_err,sigma,sigma_std,T (°C),S,rho\n0.35,1,5.5,1,0.0001,1,-9,4,917\n1.2,1,8,1,0.000251,1,-4,5,920\n,,80,1,4,1,-2,34,1027\n", ""},
	"sample numbers":    {"sample,thickness_m,eps_r,sigma\n-,-,-,-\n#1,0.35,5.5,0.0001\n#2,1.2,8,0.000251\nsea,,80,4\n", ""},
	"row commented out": {"n,thickness_m,eps_r,sigma\n1,0.35,5.5,0.0001\n#2,9,9,9\n3,1.2,8,0.000251\n4,,80,4\n", `row 3: "#2 9 9 9" has the shape of a row`},
	"run together":      {"THICKNESSCM,'eps_r',$\\sigma$ (S/m)\n35,5.5,0.0001\n120,8,0.000251\n,80,4\n", ""},
	"initials":          {"T,t_m,er,sigma\n-9,0.35,5.5,0.0001\n-4,1.2,8,0.000251\n-2,,80,4\n", ""},
	"symbols":           {"h / cm,ϵ_r,σ [mS m⁻¹]\n35,5.5,0.1\n120,8,0.251\n∞,80,4×10³\n", ""},
	"long names":        {"\"Ice thickness\n(in mm)\",Dielectric constant (ε′) at 1 MHz,\"Conductivity, σ (S/m)\"\n350,5.5,1D-4\n1200,8,2.51e-4\nhalf-space,80,4\n", ""},
	"camel case":        {"layerThicknessKm,relPermittivity,sigma_mS_per_m\n0.00035,5.5,0.1\n0.0012,8,0.251\n-,80,4000\n", ""},
	"units row":         {"thickness,eps_r,conductivity\ncm,-,mS/m\n35,5.5,0.1\n120,8,0.251\n,80,4000\n", ""},
	"units comment":     {"# thickness eps_r conductivity\n# (cm) (1) (mS/m)\n35 5.5 0.1\n120 8 0.251\ninf 80 4000\n", ""},
	"units in cells":    {"thickness,eps_r,sigma\n35 cm,5.5,0.1 mS/m\n1.2m,8,0.000251\n,80,4\n", ""},
	"split names":       {"Layer,Dielectric,Bulk\nthickness (m),constant,conductivity (S/m)\n" + coreRows, ""},
	"zero substrate":    {coreHeader + coreLayers + "0,80,4\n", ""},
	"Markdown":          {"```\n| thickness_m | eps_r | sigma |\n|---|--:|:-:|\n| 0.35 | 5.5 | 0.0001 |\n| 1.2 | 8 | 0.000251 |\n| | 80 | 4 |\n```\n", ""},
	"single blanks":     {"thickness_m eps_r sigma\n0.35 5.5 0.0001\n1.2 8 0.000251\n 80 4\n", ""},
	"aligned":           {"Ice thickness (m)  Rel. permittivity  Conductivity (S/m)\n-----  -----  -----\n             0.35                5.5              0.0001\n              1.2                  8            0.000251\n                                  80                   4\n", ""},
	"blanks in names":   {"name thickness (cm) relative permittivity sigma S/m note\nsnow ice 35 5.5 0.0001\nice 120 8 0.000251 core 3 # x\nsea water - 80 4 cold\n", "leave the columns in doubt"},
	"uneven tabs":       {"thickness_m\teps_r\tsigma\n0.35\t\t5.5\t0.0001\n1.2\t\t8\t0.000251\n\t\t80\t4\n", ""},
	"blanks, commas":    {"thickness_m  eps_r  sigma\n0,35         5,5    0,0001\n1,2          8      0,000251\n             80     4\n", ""},
	"short last line":   {"thickness_m eps_r sigma\n0.35 5.5 0.0001\n1.2 8 0.000251\n80 4\n", `row 4: one value is left out, and is taken to be "thickness_m"`},
	"named last line":   {"layer thickness_m eps_r sigma\nice 0.35 5.5 0.0001\nice 1.2 8 0.000251\nsea water 80 4\n", "row 4: one value is left out"},
	"footnote":          {coreHeader + coreRows + "\nMeasured in April 2020\n", `row 6: "Measured in April 2020" was skipped`},
	"no unit":           {"thickness,eps_r,sigma\n" + coreRows, "no unit is given, so m is assumed"},
	"depth":             {"depth_m,eps_r,sigma\n0.35,5.5,0.0001\n1.55,8,0.000251\n,80,4\n", ""},
	"depth beyond":      {"Depth (m) eps_r sigma\n0.35 5.5 0.0001\n1.55 8 0.000251\n> 1.55 80 4\n", ""},
	"depth in sea":      {"depth_m,eps_r,sigma\n0.35,5.5,0.0001\n1.55,8,0.000251\n2,80,4\n", "the last row is taken as the substrate"},
	"depth intervals":   {"Depth (cm),eps_r,sigma\n0–35,5.5,0.0001\n35 - 155,8,0.000251\n155+,80,4\n", ""},
	"tops":              {"depth_top_m,eps_r,sigma\n0,5.5,0.0001\n0.35,8,0.000251\n1.55,80,4\n", ""},
	"from and to":       {"From (cm),To (cm),eps_r,sigma\n0,35,5.5,0.0001\n35,155,8,0.000251\n155,,80,4\n", ""},
	"data archive": {"/* DATA DESCRIPTION:\nParameter(s):\tDEPTH, ice/snow [m]\n*/\nDepth ice/snow [m]\tDepth top [m]\tDepth bot [m]\teps_r\tsigma\n" +
		"0.175\t0\t0.35\t5.5\t0.0001\n0.95\t0.35\t1.55\t8\t0.000251\n\t\t\t80\t4\n", ""},
	"depth and thickness": {"depth_m,thickness_m,eps_r,sigma\n0.35,0.35,5.5,0.0001\n1.55,1.2,8,0.000251\n,,80,4\n", ""},
}

func TestCoreAsPeopleSaveIt(t *testing.T) { expectSame(t, readCore, wantCore, savedForms) }

func TestCoreErrorsNameThePlaceAndCause(t *testing.T) {
	expectErrors(t, readCore, map[string]outcome{
		"empty":             {" \n", "the file is empty"},
		"no header":         {coreRows, "no row of column names"},
		"only a header":     {coreHeader, "row 1: no rows of numbers"},
		"no sigma":          {"thickness_m,eps_r,salinity\n" + coreRows, `no column holds the conductivity; the columns are "thickness_m", "eps_r", "salinity"`},
		"two sigmas":        {"thickness_m,eps_r,sigma,Conductivity\n,80,4,5\n", `columns 3 ("sigma"), 4 ("Conductivity") could each be`},
		"unknown unit":      {"thickness (yd),eps_r,sigma\n" + coreRows, `row 1, column 1 ("thickness (yd)"): as the thickness, the unit "yd" is not one of m, cm`},
		"decimetres":        {"thickness_dm,eps_r,sigma\n" + coreRows, `the unit "dm"`},
		"half a unit":       {"thickness_m,eps_r,sigma_mS\n" + coreRows, `the unit "mS"`},
		"scaled unit":       {"thickness_m,eps_r,sigma (10^-4 S/m)\n" + coreRows, `the unit "10^-4 S/m"`},
		"two units":         {coreHeader + "cm,,\n" + coreRows, "the heading says m, but the row below says cm"},
		"unit in cell":      {coreHeader + "35 cm,5.5,1\n,80,4\n", `"35 cm": the header gives the unit as m`},
		"typo":              {"Core\n\n" + coreHeader + "0.35,5.5,0.0001\n1.2,8,O.1\n,80,4\n", `row 5, column 3 ("sigma"): "O.1" is not a number`},
		"typo in first row": {coreHeader + "about 1,5.5,0.0001\n,80,4\n", `row 2, column 1 ("thickness_m"): "about 1" is not a number`},
		"all missing":       {coreHeader + "1,5,1\nn/a,n/a,n/a\n,80,4\n", "row 3"},
		"error cell":        {coreHeader + "#DIV/0!,5.5,0.0001\n,80,4\n", `"#DIV/0!" is not a number`},
		"superscript":       {coreHeader + "1,5,10⁴\n,80,4\n", "is not a number"},
		"overflow":          {coreHeader + "1e999,5,1\n,80,4\n", "is too large"},
		"hexadecimal":       {coreHeader + "0x10,5,1\n,80,4\n", "is not a number"},
		"empty cell":        {coreHeader + "1,,1\n,80,4\n", `row 2, column 2 ("eps_r"): the cell is empty`},
		"negative":          {coreHeader + "−1,5,1\n,80,4\n", "the thickness is −1; it must be at least 0"},
		"low permittivity":  {coreHeader + "1,0.5,1\n,80,4\n", "the relative permittivity is 0.5; it must be at least 1"},
		"no substrate":      {coreHeader + coreLayers, "row 3, column 1 (\"thickness_m\"): the last row must be the substrate"},
		"upside down":       {coreHeader + ",80,4\n" + coreLayers, "row 2, column 1 (\"thickness_m\"): \"\" gives the layer no bottom"},
		"unquoted commas":   {coreHeader + "0,35,5,5,0,0001\n,80,4\n", "row 2: column 4 holds \"5\", but the header has only 3 columns"},
		"ambiguous comma":   {"thickness_m;eps_r;sigma\n1,200;5;1\n;80;4\n", `"1,200" could mean 1200 or 1.2000`},
		"shifted row":       {"thickness_m,eps_r,sigma,note\n0,5,6,0.001,\n,80,4,\n", "row 2: 5 cells for the 4 columns"},
		"other separator":   {coreHeader + "1,5,1\n0.5 6 0.001\n,80,4\n", "row 3, column 2"},
		"only words":        {coreHeader + "1,5,1\nlost,lost,lost\n,80,4\n", `row 3, column 2 ("eps_r"): "lost" is not a number`},
		"ditto marks":       {"thickness_m,eps_r,sigma,note\n1,5,1,\"\n2,6,1,\"\n,80,4,sea\n", "row 2: a quote in column 4"},
		"short line":        {"thickness_m eps_r sigma\n1 5 1\n2 6\n- 80 4\n", "row 3: 2 values for the 3 columns"},
		"data above":        {"1,5,1\n" + coreHeader + coreRows, "row 1: these numbers stand above the header"},
		"depth from 0":      {"depth_m,eps_r,sigma\n0,5,1\n1,6,1\n,80,4\n", "call the column depth_top"},
		"depth decreasing":  {"depth_m,eps_r,sigma\n2,5,1\n1,6,1\n,80,4\n", "row 3, column 1 (\"depth_m\"): the layer would reach from 2 to 1 m"},
		"depth, ice only":   {"depth_m,eps_r,sigma\n1,5,0.001\n2,6,0.001\n", "the last row must be the substrate"},
		"depth gap":         {"top_m,bottom_m,eps_r,sigma\n0,1,5,1\n1.5,2,6,1\n,,80,4\n", "row 3, column 1 (\"top_m\"): this layer starts at 1.5 m, but must start at 1 m"},
		"depth disagrees":   {"depth_m,thickness_m,eps_r,sigma\n1,1,5,1\n5,1,6,1\n,,80,4\n", "row 3, column 1 (\"depth_m\"): 5 disagrees with the thicknesses"},
		"too many layers":   {coreHeader + strings.Repeat("1,5,1\n", 12), "at most 10 layers"},
		"xls":               {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls or password-protected"},
		"binary":            {strings.Repeat("\x00\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09", 50), "not text"},
		"cut UTF-16":        {"\xff\xfea\x00b", "ends in the middle"},
	})
}

// table2 has the layout of the report's Table 2, and the values in its first and last rows.
const table2 = "Table 2\n\nDepth (m)\tCurve A\t\tCurve B\t\n\tϵ_r\tσ\tϵ_r\tσ\n" +
	"0.5\t5.5\t0.000100\t5.5\t0.000154\n3.5\t80.0\t1.000000\t80.0\t4.000000\n>4.0\t80.0\t4.000000\t80.0\t4.000000\n"

func TestDecimalCommaHiddenByAnOmittedColumn(t *testing.T) {
	const header = "thickness_m,eps_r,sigma,extra\n"
	for rows, want := range map[string]string{
		"0,5,6,0.001\n,80,4\n":                  `row 2, column 1 ("thickness_m"): "0,5" or "5,6" is read as two values`,
		"1,8,0.002,wet\n1,5,6,0.001\n,80,4,sea": `row 3, column 1 ("thickness_m"): "1,5" or "5,6" is read as two values`,
		"1,8,0.002,-5\n1.5,6,5,1e-3\n,80,4\n":   `row 3, column 2 ("eps_r"): "6,5" or "5,1e-3" is read as two values`,
		"1.5,6,0,001\n,80,4\n":                  `row 2, column 2 ("eps_r"): "6,0" or "0,001" is read as two values`,
		"0,5,6,0.001\n,80,4,34\n":               `row 2, column 1 ("thickness_m"): the thickness is 0`,
		"1,8,0.002,5\n,80,4\n":                  "", // εr would be 0.002
		"1,8,2,-5\n,80,4\n":                     "", // σ would be −5
		"1, 5, 6, 0.001\n, 80, 4\n":             "",
		"1,8,2,5\n,80,4,\n":                     "", // no row leaves a column out
	} {
		source, warnings := file(t, header+rows)
		_, err := readCore(source)
		if got := strings.Join(*warnings, "\n"); err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: error %v, warnings %q; want %q", rows, err, got, want)
		}
	}
}

func TestConductivityInTheWrongUnitWarns(t *testing.T) {
	for sigma, want := range map[string]int{"4": 0, "4000": 1, "40000": 1, "5.8e7": 0} {
		source, warnings := file(t, coreHeader+"1,6,0.3\n,80,"+sigma)
		if _, err := readCore(source); err != nil || strings.Count(strings.Join(*warnings, "\n"), `row 3, column 3 ("sigma")`) != want {
			t.Errorf("σ %s: error %v, warnings %q; want %d", sigma, err, *warnings, want)
		}
	}
}

func TestChoicesSettleAmbiguity(t *testing.T) {
	expectErrors(t, readCore, map[string]outcome{"no choice": {table2, `adding, for example, "Curve A"`}})

	source, warnings := file(t, table2, "curve b")
	got, err := readCore(source)
	if want := []Layer{{0.5, 5.5, 0.000154}, {3, 80, 4}, {math.Inf(1), 80, 4}}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if len(*warnings) != 1 || !strings.Contains((*warnings)[0], "the layers end at 3.5 m") {
		t.Errorf("warnings: %q", *warnings)
	}

	source, _ = file(t, "slab (cm),eps_r,sigma,sigma\n35,5.5,9,0.0001\n120,8,9,0.000251\n,80,9,4\n", "thickness=slab (cm)", "conductivity=4")
	if got, err := readCore(source); err != nil || !reflect.DeepEqual(got, wantCore) {
		t.Errorf("got %v, %v", got, err)
	}

	source, _ = file(t, table2, "Curve Z")
	if _, err := readCore(source); err == nil || !strings.Contains(err.Error(), `is called "Curve Z"`) {
		t.Errorf("an unknown choice gave %v", err)
	}
}

func TestCoreWithoutSubstrate(t *testing.T) {
	read := func(s Source) ([]Layer, error) { return s.Core(false, 10) }
	expectSame(t, read, wantCore[:2], map[string]outcome{"ice only": {coreHeader + coreLayers, ""}})
	expectErrors(t, read, map[string]outcome{"with sea": {coreHeader + coreRows, "use ReadStack"}})
}

func TestUnreadableFiles(t *testing.T) {
	source, _ := file(t, "")
	if err := os.Truncate(source.Path, 33<<20); err != nil {
		t.Fatal(err)
	}
	if _, err := readCore(source); err == nil || !strings.Contains(err.Error(), "limit of 32 MiB") {
		t.Errorf("a large file gave %v", err)
	}
	source.Path += ".absent"
	if _, err := readCore(source); err == nil || strings.Count(err.Error(), source.Path) != 1 {
		t.Errorf("an absent file gave %v", err)
	}
}
