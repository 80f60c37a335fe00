package datafile

import (
	"regexp"
	"slices"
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

	usual           string // a heading to suggest
	names, initials func() *regexp.Regexp
}

// newQuantity takes three lists of alternatives, written as keys (see key): names; initials, which
// count only where no column has a name; and the words that may qualify either.
func newQuantity(name string, kind unit.Kind, usual, names, initials, qualifiers string) *Quantity {
	qualifiers += "|measured|observed|meas|obs|mean|average|avg|value|of|the"
	compile := func(core, others string) func() *regexp.Regexp {
		return sync.OnceValue(func() *regexp.Regexp {
			return regexp.MustCompile("^(?:" + others + ")*(?:" + core + ")(?:" + others + ")*$")
		})
	}
	q := &Quantity{Name: name, Kind: kind, usual: usual, names: compile(names, names+"|"+qualifiers)}
	if initials != "" {
		q.names, q.initials = compile(names, names+"|"+initials+"|"+qualifiers), compile(initials, qualifiers)
	}
	return q
}

const (
	ofIce    = "ice|seaice|layer|sample|section|core"
	ofMedium = ofIce + "|ground|soil|bulk|electric|electrical|elec|el|effective|eff"
	ofPath   = "along|track|alongtrack|path|profile|transect|line|cumulative|cum|ground"
)

// The quantities that the readers know.
var (
	Thickness = newQuantity("thickness", unit.Length, "thickness_m",
		"thickness|thicknesses|thick|thk|thkns|dz|deltaz|layerheight|sit|dicke|eisdicke|schichtdicke|epaisseur|espesor", "h|hi|zi|eses", ofIce+"|total|em")
	Depth = newQuantity("depth", unit.Length, "depth_m",
		"depth|tiefe|profondeur|profundidad", "z", ofIce+"|icesnow|in|belowsurface|fromsurface")
	Top = newQuantity("top depth", unit.Length, "depth_top_m",
		"top|upper|from|start|depthmin|mindepth|zmin", "", ofIce+"|depth|z|to")
	Bottom = newQuantity("bottom depth", unit.Length, "depth_bottom_m",
		"bottom|bot|base|lower|end|depthto|todepth|zto|depthmax|maxdepth|zmax", "to", ofIce+"|depth|z|depthto")
	Permittivity = newQuantity("relative permittivity", unit.Ratio, "eps_r",
		"eps|epsilon|epsr|epsilonr|er|permittivity|permitivity|permittivite|permittivitat|perm|dielectric|dielectricconstant|dielconst|dielectricconst|dk", "e|k|kappa", ofMedium+"|relative|rel|r|real|re|part|prime|constant")
	Conductivity = newQuantity("conductivity", unit.Conductivity, "sigma",
		"sigma|sig|conductivity|conductivite|conductividad|cond|leitfahigkeit", "ec", ofMedium+"|dc|ac")
	Resistivity = newQuantity("resistivity", unit.Resistivity, "resistivity_ohm_m",
		"resistivity", "", ofMedium+"|dc|rho")
	LossTangent = newQuantity("loss tangent", unit.Ratio, "tan_delta",
		"tandelta|tand|losstangent|dissipationfactor", "", ofMedium+"|dielectric")
	LossFactor = newQuantity("imaginary permittivity", unit.Ratio, "eps_imag",
		"(?:eps|epsilon|e|permittivity)r?(?:imag|im|imaginary)|imaginary(?:partof)?permittivity|lossfactor", "", ofMedium+"|dielectric|relative|part")
	Frequency = newQuantity("frequency", unit.Frequency, "frequency_kHz",
		"frequency|freq|frequenz|frequence|frecuencia", "f", "carrier|centre|center")
	Distance = newQuantity("distance", unit.Length, "distance_km",
		"distance|dist|range|position|pos|chainage|alongtrack|entfernung|distanz|distancia", "x|d|r", ofPath+"|fromtx|fromtransmitter|fromstart|total")
	Length = newQuantity("section length", unit.Length, "length_km",
		"length|len|lange|longueur|dx", "l", "section|segment|leg")
	Start = newQuantity("section start", unit.Length, "start_km",
		"start|from|begin", "", "section|segment|distance|dist|x")
	End = newQuantity("section end", unit.Length, "end_km",
		"end|to|stop", "", "section|segment|distance|dist|x")
	Snow = newQuantity("snow depth", unit.Length, "snow_m",
		"snow", "hs", "depth|thickness|thick|height")
	PathLoss = newQuantity("path loss", unit.Level, "path_loss_dB",
		"pathloss|pathattenuation", "pl", "groundwave")
	BasicLoss = newQuantity("basic loss", unit.Level, "basic_loss_dB",
		"basicloss|basictransmissionloss|btl", "lb", "groundwave")
	Loss = newQuantity("loss", unit.Level, "loss_dB",
		"loss|losses|attenuation|atten", "l|pl|lb", "groundwave|path|basic|transmission")
	Field = newQuantity("field strength", unit.FieldStrength, "field_dBuV_m",
		"field|fieldstrength", "e|fs", "electric|received|groundwave")
)

// fit says how well a heading names a quantity.
type fit int

const (
	noFit     fit = iota
	wrongUnit     // the name is followed by something that is not one of its units
	byInitial
	byName
)

var (
	// atFrequency is the "at 1 MHz" that may follow the name of a material's property.
	atFrequency = regexp.MustCompile(`(?i)[(\[]?(\bat|@)?[ _]*\d[\d.,]*[ _]*[kmg]?hz[)\]]?`)
	// unitLead is what joins a name to its unit.
	unitLead = regexp.MustCompile(`(?i)^[\s_,:/.(\[-]*(in[\s_]+)?`)
)

// match reads a heading as a name of q, followed by the text of a unit or by nothing.
func (q *Quantity) match(heading string) (best fit, unitText string) {
	if len(heading) > 250 {
		return noFit, ""
	}
	signal := q.Kind == unit.Level || q.Kind == unit.FieldStrength
	if q.Kind != unit.Frequency && !signal {
		heading = atFrequency.ReplaceAllString(heading, " ")
	}
	for _, cut := range append(wordEnds(heading), len(heading)) {
		name, rest := key(heading[:cut]), trimUnit(heading[cut:])
		f := noFit
		if q.names().MatchString(name) {
			f = byName
		} else if q.initials != nil && q.initials().MatchString(name) {
			f = byInitial
		}
		if u, known := unit.Lookup(rest); f != noFit && rest != "" && !(known && u.Kind == q.Kind) {
			f = min(f-byInitial, wrongUnit)
		}
		// The earliest cut is the longest unit: "thickness in" is inches.
		if f > best || f == wrongUnit && best == wrongUnit {
			best, unitText = f, rest
		}
	}
	// The name of a loss or field may run on, as in "Path loss, sea water (dB)".
	if best == wrongUnit && signal {
		_, last := splitUnit(heading)
		if u, known := unit.Lookup(last); known && u.Kind == q.Kind {
			return byInitial, last
		}
	}
	return best, unitText
}

// namesAny reports whether heading names one of the quantities, in one of its units.
func namesAny(heading string, quantities []*Quantity) bool {
	if !isWord(heading) {
		return false
	}
	for _, q := range quantities {
		if f, _ := q.match(heading); f > wrongUnit {
			return true
		}
	}
	return false
}

// trimUnit strips the punctuation around a unit.
func trimUnit(text string) string {
	if slices.Contains([]string{"", "-", "'", "′", "’"}, strings.Trim(text, " ()[]_*:.")) {
		return ""
	}
	text = strings.TrimSpace(unitLead.ReplaceAllString(text, ""))
	if strings.Count(text, ")")+strings.Count(text, "]") > strings.Count(text, "(")+strings.Count(text, "[") {
		text = strings.TrimSuffix(strings.TrimSuffix(text, ")"), "]")
	}
	return text
}

// wordEnds returns the offsets at which a word of text ends, before punctuation or a capital.
func wordEnds(text string) (ends []int) {
	previous := ' '
	for i, r := range text {
		if inWord(previous) && !inWord(r) || unicode.IsLower(previous) && unicode.IsUpper(r) {
			ends = append(ends, i)
		}
		previous = r
	}
	return ends
}

func inWord(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.M) }

var (
	doublePrimes = strings.NewReplacer(`''`, "imag", `′′`, "imag", `"`, "imag", "”", "imag", "’’", "imag")
	greek        = strings.NewReplacer("ε", "eps", "ɛ", "eps", "σ", "sigma", "ς", "sigma", "δ", "delta", "κ", "kappa", "ρ", "rho", `\varepsilon`, "eps")
)

// key reduces a name to lower-case letters and digits, without accents and with Greek spelt out.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, greek.Replace(doublePrimes.Replace(strings.ToLower(norm.NFKD.String(name)))))
}
