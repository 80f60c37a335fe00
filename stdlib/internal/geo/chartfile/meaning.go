package chartfile

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"groundwave/stdlib/internal/unit"
)

// convertible returns the unit that text spells, if it is one whose values a chart gives in SI.
func convertible(text string) (unit.Unit, bool) {
	u, known := unit.Lookup(text)
	return u, known && (u.Kind == unit.Length || u.Kind == unit.Conductivity || u.Kind == unit.Resistivity)
}

// toSI returns the SI unit for the unit that text spells, and the conversion. Others are kept as they are.
func toSI(text string) (string, func(float64) float64) {
	u, ok := convertible(text)
	if !ok {
		return strings.TrimSpace(text), func(v float64) float64 { return v }
	}
	size := u.ToSI(1)
	if parts := math.Round(1 / size); 1/parts == size { // 35/100 is 0.35, but 35 × 0.01 is not
		return unit.SI(u.Kind).Symbol, func(v float64) float64 { return v / parts }
	}
	return unit.SI(u.Kind).Symbol, func(v float64) float64 { return v * size }
}

func sameUnit(a, b string) bool {
	u, _ := convertible(a)
	v, known := convertible(b)
	return a == b || known && u == v
}

// unitOfName returns the unit with which a name ends, as do "thickness_cm" and "sigma (mS/m)", or "".
func unitOfName(name string) string {
	if strings.Contains(name, "%") {
		return "%"
	}
	for i, r := range name {
		if _, ok := convertible(name[i:]); ok && i > 0 && strings.ContainsRune("_ ([", r) {
			return strings.ReplaceAll(strings.Trim(name[i:], "_ ()[]"), "_", " ")
		}
	}
	return ""
}

// pattern is compiled when it is first used, and not at start-up.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

func word(choices string) func() *regexp.Regexp {
	return pattern(`(?i)(^|[^a-z])(` + choices + `)($|[^a-z])`)
}

var (
	// The fields of SIGRID-3 (JCOMM Technical Report 23), and their spellings in national charts.
	sigridField    = pattern(`(?i)^((n_|e_)?(c[tabcndf]|s[abcod]|f[abcdeps])|poly_?type|icecode|ice(act|apc|sod|flz))$`)
	concentration  = word(`[a-z]*conc[a-z]*|sic|aice|ci|icec|fr(ac[a-z]*)?|cover(age)?|tenths|percent[a-z]*|pct`)
	coded          = word(`sigrid[a-z]*|codes?|stage|egg|type|class|flags?|mask|age`)
	thickness      = word(`[a-z]*thick[a-z]*|[a-z]*thk|sit|hi|hice|heff`)
	besideThePoint = word(`snow|freeboard|draft|draught|unc[a-z]*|err(or)?|std[a-z]*|sd|anomaly|elevation|altitude`)
)

// title is the chart's own name, or else the file's.
func (c *Chart) title() string {
	return cmp.Or(c.Name, strings.TrimSuffix(filepath.Base(c.path), filepath.Ext(c.path)))
}

func (c *Chart) subject() string {
	if c.Name == "" {
		return fmt.Sprintf("the chart %q", c.path)
	}
	return fmt.Sprintf("%q of %q", c.Name, c.path)
}

// notLength says what the chart holds, if that is plainly not a length.
func (c *Chart) notLength() string {
	said := c.title() + " " + c.Description
	switch {
	case sigridField().MatchString(c.Name):
		return "a SIGRID-3 code"
	case c.Unit == "m" && (c.Name == "" || thickness().MatchString(said)):
	case concentration().MatchString(said) && !thickness().MatchString(said), c.Unit == "%":
		return "a concentration"
	case c.Unit != "m" && c.Unit != "":
		return fmt.Sprintf("a quantity in the unit %q", c.Unit)
	case c.Unit == "" && coded().MatchString(said):
		return "a code"
	}
	return ""
}

// AsThickness refuses a chart that is not of the thickness of ice, and returns a doubt if it may not be.
func (c *Chart) AsThickness() (doubt string, err error) {
	const (
		thickestFloe = 30   // m, a ridge's keel
		thickestIce  = 5000 // m, an ice sheet
		advice       = `give ReadChart its unit, as in "unit=m" or "unit=cm"`
	)
	if what := c.notLength(); what != "" {
		return "", fmt.Errorf("%s is %s, not a thickness; WithGround can turn each of its values into a ground", c.subject(), what)
	}
	said := c.title() + " " + c.Description
	named := thickness().MatchString(said)
	switch {
	case c.High < 0 && c.Low <= c.High:
		return "", fmt.Errorf("%s is negative everywhere, so it is not a thickness", c.subject())
	case c.High > thickestIce:
		return "", fmt.Errorf(`%s reaches %g, which is no thickness of ice; if that is a flag, give ReadChart "missing=%[2]g"`, c.subject(), c.High)
	case c.Unit == "" && c.High > thickestFloe:
		return "", fmt.Errorf(`%s has no unit and reaches %g, so it may be a concentration, a code or a flag. If it is a thickness, %s; drop a flag with "missing=%[2]g"`,
			c.subject(), c.High, advice)
	case c.Unit == "" && !named && c.looksLikeShare():
		return "", fmt.Errorf("%s has no unit and runs up to %g, as a concentration does. If it is a thickness, %s", c.subject(), c.High, advice)
	case besideThePoint().MatchString(c.title()):
		return fmt.Sprintf("%s is taken for the thickness of the ice, though its name says %q", c.subject(), besideThePoint().FindStringSubmatch(c.title())[2]), nil
	case c.High > thickestFloe:
		return fmt.Sprintf(`%s reaches %g m, which is more than any sea ice; if that is a flag, give ReadChart "missing=" and its value`, c.subject(), c.High), nil
	case c.Unit == "" && !named:
		return fmt.Sprintf("%s does not say what it holds, and is taken for a thickness in metres, not a concentration; to confirm, %s", c.subject(), advice), nil
	}
	return "", nil
}

// looksLikeShare reports whether several values run up to exactly 1, or in whole tenths to 10.
func (c *Chart) looksLikeShare() bool {
	const several = 5
	distinct := map[float64]bool{}
	for _, v := range c.Values() {
		if v >= 0 && c.High == 10 && v != math.Trunc(v) {
			return false
		}
		if v >= 0 && len(distinct) < several {
			distinct[v] = true
		}
	}
	return (c.High == 1 || c.High == 10) && len(distinct) == several
}

// AsHeights refuses a chart that is not of heights, and returns a doubt if it may not be.
func (c *Chart) AsHeights() (doubt string, err error) {
	if what := c.notLength(); what != "" {
		return "", fmt.Errorf("%s is %s, not a height", c.subject(), what)
	}
	if name := c.title(); thickness().MatchString(name) || strings.Contains(strings.ToLower(name), "depth") {
		return fmt.Sprintf("%s is taken for the height above the sea, though its name says otherwise", c.subject()), nil
	}
	return "", nil
}
