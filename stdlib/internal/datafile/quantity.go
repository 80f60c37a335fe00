package datafile

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"groundwave/stdlib/internal/unit"
)

// Quantity is something that a column can hold, with the names that people give it.
type Quantity struct {
	Name string
	Kind unit.Kind

	usual   string                // a heading to suggest
	words   func() map[string]fit // the parts of its names, as keys; a qualifier is noFit
	foreign string                // words that make a heading another quantity's
}

// newQuantity takes three lists of alternatives, written as keys (see key): names; initials, which
// count only where no column has a name; and the words that may qualify either.
func newQuantity(name string, kind unit.Kind, usual, names, initials, qualifiers string) *Quantity {
	return &Quantity{Name: name, Kind: kind, usual: usual, words: sync.OnceValue(func() map[string]fit {
		words := map[string]fit{}
		qualifiers += "|measured|observed|meas|obs|mean|average|avg|value|of|the"
		for f, list := range [...]string{noFit: qualifiers, byInitial: initials, byName: names} {
			for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == '|' }) {
				words[word] = fit(f)
			}
		}
		return words
	})}
}

// not lists the words that no heading of the quantity holds, however it runs on.
func (q *Quantity) not(foreign string) *Quantity {
	q.foreign = foreign
	return q
}

// longestWord is at least the length of any part of a name.
const longestWord = 21

// fitOf cuts a key wholly into q's words, and returns the best fit among them.
func (q *Quantity) fitOf(name string) fit {
	const limit = 64
	if len(name) > limit {
		return noFit
	}
	var whole [limit + 1]bool // whether name[:i] can be cut up
	var best [limit + 1]fit
	whole[0] = true
	words := q.words()
	for i := range len(name) {
		for j := i + 1; whole[i] && j <= min(i+longestWord, len(name)); j++ {
			if f, ok := words[name[i:j]]; ok {
				whole[j], best[j] = true, max(best[j], best[i], f)
			}
		}
	}
	return best[len(name)]
}

const (
	ofIce    = "ice|seaice|layer|sample|section|core"
	ofMedium = ofIce + "|ground|soil|bulk|electric|electrical|elec|el|effective|eff"
	ofPath   = "along|track|alongtrack|path|profile|transect|line|cumulative|cum|ground"
	ofPlace  = "gps|wgs84|decimal|position"
	ofMap    = "local|map|utm|grid|rel|relative|dist|distance|position|pos|coord|coordinate|floe|projected|proj|offset|polar|stereographic|stereo"
	notInIce = "pond|water|air|thickness|distance|at"
)

// The quantities that the readers know.
var (
	Thickness = newQuantity("thickness", unit.Length, "thickness_m",
		"thickness|thicknesses|thick|thk|thkns|dz|deltaz|layerheight|sit|dicke|eisdicke|schichtdicke|epaisseur|espesor", "h|t|hi|zi|eses", ofIce+"|total|em").
		not("snow|pond|water|slush|draft|freeboard|anomaly|change|growth|acc|accretion|skin")
	Depth = newQuantity("depth", unit.Length, "depth_m",
		"depth|tiefe|profondeur|profundidad", "z", ofIce+"|icesnow|in|belowsurface|fromsurface|mid|middle|centre|center").
		not("snow|pond|water|slush|skin|penetration|top|bottom|bot")
	Top = newQuantity("top depth", unit.Length, "depth_top_m",
		"top|upper|from|start|depthmin|mindepth|zmin|depth1|z1", "", ofIce+"|icesnow|depth|z|to|minimum|adj").not(notInIce)
	Bottom = newQuantity("bottom depth", unit.Length, "depth_bottom_m",
		"bottom|bot|base|lower|end|depthto|todepth|zto|depthmax|maxdepth|zmax|depth2|z2", "to", ofIce+"|icesnow|depth|z|depthto|maximum|adj").not(notInIce)
	Permittivity = newQuantity("relative permittivity", unit.Ratio, "eps_r",
		"eps|epsilon|epsr|epsilonr|er|permittivity|permitivity|permittivite|permittivitat|perm|dielectric|dielectricconstant|dielconst|dielectricconst|dk", "e|k|kappa", ofMedium+"|relative|rel|real|re|part|prime|constant").not("imag|imaginary|im|loss")
	Conductivity = newQuantity("conductivity", unit.Conductivity, "sigma",
		"sigma|sig|conductivity|conductivite|conductividad|cond|leitfahigkeit", "ec|specificconductance", ofMedium+"|dc|ac").not("thermal|hydraulic")
	Resistivity = newQuantity("resistivity", unit.Resistivity, "resistivity_ohm_m",
		"resistivity", "", ofMedium+"|dc|rho")
	LossTangent = newQuantity("loss tangent", unit.Ratio, "tan_delta",
		"tandelta|tand|losstangent|dissipationfactor", "", ofMedium+"|dielectric")
	LossFactor = newQuantity("imaginary permittivity", unit.Ratio, "eps_imag",
		"imag|im|imaginary|lossfactor", "", ofMedium+"|eps|epsilon|e|r|permittivity|dielectric|relative|part")
	Frequency = newQuantity("frequency", unit.Frequency, "frequency_kHz",
		"frequency|freq|frequenz|frequence|frecuencia", "f", "carrier|centre|center")
	Distance = newQuantity("distance", unit.Length, "distance_km",
		"distance|dist|range|position|pos|chainage|alongtrack|entfernung|distanz|distancia", "x|d|r", ofPath+"|fromtx|fromtransmitter|fromstart|total").not("x|y|z|coast|shore|vertical|between")
	Length = newQuantity("section length", unit.Length, "length_km",
		"length|len|lange|longueur|dx", "l", "section|segment|leg").not("core|wave|piece|pieces|cable|antenna")
	Start = newQuantity("section start", unit.Length, "start_km",
		"start|from|begin", "", "section|segment|distance|dist|x")
	End = newQuantity("section end", unit.Length, "end_km",
		"end|to|stop", "", "section|segment|distance|dist|x")
	Snow = newQuantity("snow depth", unit.Length, "snow_m",
		"snow", "hs", "depth|thickness|thick|height")
	PathLoss = newQuantity("path loss", unit.Level, "path_loss_dB",
		"pathloss|pathattenuation", "pl", "groundwave")
	BasicLoss = newQuantity("basic loss", unit.Level, "basic_loss_dB",
		"basicloss|basictransmissionloss|btl|abtl", "lb", "groundwave")
	Loss = newQuantity("loss", unit.Level, "loss_dB",
		"loss|losses|attenuation|atten", "l|pl|lb|btl|abtl", "groundwave|path|basic|transmission")
	Field = newQuantity("field strength", unit.FieldStrength, "field_dBuV_m",
		"field|fieldstrength", "e|fs", "electric|received|groundwave")
	Temperature = newQuantity("temperature", unit.Temperature, "temperature_C",
		"temperature|temp|temperatur|temperatura|tice", "t|ti", "ice|seaice|icesnow|core|section|layer|insitu").
		not("air|water|sea|snow|surface|sample|tech|technical|lab|laboratory|melt|melted|conductivity|measurement|freezing|seawater|sackhole|brine|pond|ctd")
	Salinity = newQuantity("salinity", unit.Salinity, "salinity",
		"salinity|sal|salinite|salinitat|salzgehalt|salinidad|sice", "s|sp|si|psu", ofIce+"|bulk|practical|melt|melted").
		not("brine|water|seawater|snow|sackhole|pond|ctd")
	Latitude = newQuantity("latitude", unit.Angle, "latitude",
		"latitude|lat|breite|latitud", "", ofPlace)
	Longitude = newQuantity("longitude", unit.Angle, "longitude",
		"longitude|lon|long|lng|longitud", "", ofPlace)
	Easting = newQuantity("map X", unit.Length, "x_m",
		"easting|east|rechtswert|utme", "x|xc", ofMap)
	Northing = newQuantity("map Y", unit.Length, "y_m",
		"northing|north|hochwert|utmn", "y|yc", ofMap)
	Height = newQuantity("height", unit.Length, "ground_height_m",
		"height|heights|elevation|elev|altitude|alt|terrain|topography|topo|dem|hohe|gelandehohe", "z", "ground|surface|land|site|profile|asl|amsl|msl|abovesealevel").
		not("snow|wave|layer|freeboard|sail|keel|tree|canopy|clutter|building|bed|bedrock|bottom|floor|seafloor|geoid")
)

var spelt = strings.NewReplacer(`''`, "imag", `′′`, "imag", `"`, "imag", "”", "imag", "’’", "imag",
	"ε", "eps", "ɛ", "eps", "σ", "sigma", "ς", "sigma", "δ", "delta", "κ", "kappa", "ρ", "rho", `\varepsilon`, "eps")

// key reduces a name to lower-case letters and digits, without accents and with Greek spelt out.
func key(name string) string {
	if name = strings.ToLower(norm.NFKD.String(name)); strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII || strings.ContainsRune(`'"\`, r) }) {
		name = spelt.Replace(name)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}
