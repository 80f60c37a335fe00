package datafile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"groundwave/stdlib/internal/unit"
)

// Quantity is something that a column can hold, with the names that people give it.
type Quantity struct {
	Name string
	Kind unit.Kind

	usual string         // a heading to suggest
	words map[string]fit // the parts of its names, as keys; a qualifier is noFit
}

// newQuantity takes three lists of alternatives, written as keys (see key): names; initials, which
// count only where no column has a name; and the words that may qualify either.
func newQuantity(name string, kind unit.Kind, usual, names, initials, qualifiers string) *Quantity {
	q := &Quantity{Name: name, Kind: kind, usual: usual, words: map[string]fit{}}
	qualifiers += "|measured|observed|meas|obs|mean|average|avg|value|of|the"
	for f, list := range [...]string{noFit: qualifiers, byInitial: initials, byName: names} {
		for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == '|' }) {
			q.words[word] = fit(f)
		}
	}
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
	for i := range len(name) {
		for j := i + 1; whole[i] && j <= min(i+longestWord, len(name)); j++ {
			if f, ok := q.words[name[i:j]]; ok {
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
)

// The quantities that the readers know.
var (
	Thickness = newQuantity("thickness", unit.Length, "thickness_m",
		"thickness|thicknesses|thick|thk|thkns|dz|deltaz|layerheight|sit|dicke|eisdicke|schichtdicke|epaisseur|espesor", "h|t|hi|zi|eses", ofIce+"|total|em")
	Depth = newQuantity("depth", unit.Length, "depth_m",
		"depth|tiefe|profondeur|profundidad", "z", ofIce+"|icesnow|in|belowsurface|fromsurface")
	Top = newQuantity("top depth", unit.Length, "depth_top_m",
		"top|upper|from|start|depthmin|mindepth|zmin", "", ofIce+"|depth|z|to")
	Bottom = newQuantity("bottom depth", unit.Length, "depth_bottom_m",
		"bottom|bot|base|lower|end|depthto|todepth|zto|depthmax|maxdepth|zmax", "to", ofIce+"|depth|z|depthto")
	Permittivity = newQuantity("relative permittivity", unit.Ratio, "eps_r",
		"eps|epsilon|epsr|epsilonr|er|permittivity|permitivity|permittivite|permittivitat|perm|dielectric|dielectricconstant|dielconst|dielectricconst|dk", "e|k|kappa", ofMedium+"|relative|rel|real|re|part|prime|constant")
	Conductivity = newQuantity("conductivity", unit.Conductivity, "sigma",
		"sigma|sig|conductivity|conductivite|conductividad|cond|leitfahigkeit", "ec", ofMedium+"|dc|ac")
	Resistivity = newQuantity("resistivity", unit.Resistivity, "resistivity_ohm_m",
		"resistivity", "", ofMedium+"|dc|rho")
	LossTangent = newQuantity("loss tangent", unit.Ratio, "tan_delta",
		"tandelta|tand|losstangent|dissipationfactor", "", ofMedium+"|dielectric")
	LossFactor = newQuantity("imaginary permittivity", unit.Ratio, "eps_imag",
		"imag|im|imaginary|lossfactor", "", ofMedium+"|eps|epsilon|e|r|permittivity|dielectric|relative|part")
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

// reading is one way to take a heading as a name and a unit.
type reading struct{ name, rest string }

// readings cuts a heading after each of its first words, and at its end.
func readings(heading string) []reading {
	if len(heading) > 250 {
		return nil
	}
	if strings.Contains(strings.ToLower(heading), "hz") {
		heading = atFrequency.ReplaceAllString(heading, " ")
	}
	if unquoted, ok := strings.CutPrefix(heading, "'"); ok {
		heading = strings.TrimSuffix(unquoted, "'")
	}
	heading = strings.ReplaceAll(heading, "$", "") // LaTeX
	ends := wordEnds(heading)
	var list []reading
	for _, cut := range append(ends[:min(len(ends), 8)], len(heading)) {
		list = append(list, reading{key(heading[:cut]), heading[cut:]})
	}
	return list
}

// match reads a heading as a name of q, followed by the text of a unit or by nothing.
func (q *Quantity) match(heading string) (best fit, unitText string) {
	return q.matchReadings(readings(heading))
}

func (q *Quantity) matchReadings(list []reading) (best fit, unitText string) {
	for _, r := range list {
		f := q.fitOf(r.name)
		if f == noFit {
			continue
		}
		text := trimUnit(r.rest)
		if f == byInitial && text == "" && r.name[0] == 't' {
			continue // with no unit, T is a temperature
		}
		if text != "" && !q.hasUnit(text) {
			// The name of a loss or field may run on, as in "Path loss, sea water (dB)".
			_, last := splitUnit(r.name + r.rest)
			switch {
			case f == byInitial:
				continue
			case (q.Kind == unit.Level || q.Kind == unit.FieldStrength) && q.hasUnit(last):
				f, text = byInitial, last
			default:
				f = wrongUnit
			}
		}
		// The earliest cut is the longest unit: "thickness in" is inches.
		if f > best || f == wrongUnit && best == wrongUnit {
			best, unitText = f, text
		}
	}
	if best == noFit && len(list) == 1 {
		return q.matchRunTogether(list[0].name)
	}
	return best, unitText
}

// matchRunTogether reads one word, such as "thicknesscm", as a name and a unit.
func (q *Quantity) matchRunTogether(word string) (fit, string) {
	for cut := range min(len(word), longestWord+1) {
		if q.words[word[:cut]] == byName && q.hasUnit(word[cut:]) {
			return byName, word[cut:]
		}
	}
	return noFit, ""
}

func (q *Quantity) hasUnit(text string) bool {
	u, known := unit.Lookup(text)
	return known && u.Kind == q.Kind
}

// namesAny reports whether heading names one of the quantities, in one of its units.
func namesAny(heading string, quantities []*Quantity) bool {
	if !isWord(heading) {
		return false
	}
	list := readings(heading)
	return slices.ContainsFunc(quantities, func(q *Quantity) bool {
		f, _ := q.matchReadings(list)
		return f > wrongUnit
	})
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

var spelt = strings.NewReplacer(`''`, "imag", `′′`, "imag", `"`, "imag", "”", "imag", "’’", "imag",
	"ε", "eps", "ɛ", "eps", "σ", "sigma", "ς", "sigma", "δ", "delta", "κ", "kappa", "ρ", "rho", `\varepsilon`, "eps")

// key reduces a name to lower-case letters and digits, without accents and with Greek spelt out.
func key(name string) string {
	if name = strings.ToLower(norm.NFKD.String(name)); strings.ContainsAny(name, `'"\`) || !isASCII(name) {
		name = spelt.Replace(name)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
}
