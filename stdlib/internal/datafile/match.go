package datafile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/header"
	"groundwave/stdlib/internal/unit"
)

// fit says how well a heading names a quantity.
type fit int

const (
	noFit     fit = iota
	wrongUnit     // "thickness (yd)"
	doubtful      // "drill thickness (m)", "thickness (m) (snow)": used only with a warning
	runsOn        // "thickness bottom to surface (m)"
	byInitial     // "h (m)"
	remarked      // "thickness (m) (drilled)"
	byName
	chosen   // by the user, among columns that fit
	assigned // by the user, whatever its heading
)

// match is a fit, with the unit that the heading then gives.
type match struct {
	fit  fit
	unit string
}

// Words for the error of a quantity, and for other things that are said of it.
const (
	errorWords = "error|errors|err|std|stdev|stddev|stderr|sd|dev|deviation|unc|uncert|uncertainty|rmse|tolerance|difference|diff|residual|spread|scatter|" +
		"uncertainties|deviations|residuals|errorbar|errorbars|yerr|eerr|fehler|abweichung|standardabweichung|unsicherheit|erreur|ecart|incertitude|desviacion"
	asideWords = "id|flag|qf|qc|quality|count|variance|ratio"
)

// A thickness that names the snow may still be that of the ice, or of both, which is used with a warning.
var (
	withoutSnow = regexp.MustCompile(`(?i)[ _,]*(without|excluding|excl\.?|minus)[ _]snow`)
	withSnow    = regexp.MustCompile(`(?i)snow[ _]*(\+|&|and|plus)[ _]*ice|ice[ _]*(\+|&|and|plus)[ _]*snow`)
)

// hasWord reports whether any of the words is in a list of keys that are separated by bars.
func hasWord(words []string, list string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains("|"+list+"|", "|"+key(word)+"|") && key(word) != "" })
}

func (q *Quantity) excludes(words []string) bool {
	return hasWord(words, errorWords) || hasWord(words, asideWords) || hasWord(words, q.foreign)
}

// shortRemark returns the words of a remark, unless it is a description, which may mention anything.
func shortRemark(l header.Label) []string {
	if words := header.Words(l.Remark); len(words) <= 3 && !strings.HasSuffix(l.Remark, "...") {
		return words
	}
	return nil
}

// match returns the best reading of a heading as q.
func (q *Quantity) match(h header.Heading) match {
	best := q.matchLabel(h.Label, h.UnitBelow)
	for _, whole := range h.Wholes {
		if m := q.matchLabel(whole, h.UnitBelow); m.fit > runsOn && (m.fit > best.fit || best.unit == "" && m.unit != "") {
			best = m
		}
	}
	return best
}

func (q *Quantity) matchLabel(l header.Label, unitBelow string) match {
	written := header.WithoutFrequency(strings.ReplaceAll(l.Name, "$", "")) // LaTeX
	if q == Thickness {
		written = withSnow.ReplaceAllString(withoutSnow.ReplaceAllString(written, ""), "combined ice")
	}
	name, remark := key(written), header.Words(l.Remark)
	if q == Distance && l.Unit == "" && unitBelow == "" && hasWord([]string{name}, "km|kilometres|kilometers|miles") {
		return match{byInitial, name}
	}
	f := q.fitOf(name)
	if f == byName && key(header.WithoutFrequency(l.Remark)) != "" {
		f = remarked
	}
	if f != noFit && q.excludes(shortRemark(l)) {
		f = doubtful
	}
	if len(remark) > 0 && name != "" && !hasWord(remark[:1], "from|to") && f != doubtful { // "Depth [m] (top)"
		f = max(f, q.fitOf(name+key(l.Remark)), min(q.fitOf(name+key(remark[0])), remarked))
	}
	switch {
	case f == noFit && l.Unit == "":
		if m := q.matchRunTogether(name); m.fit != noFit {
			return m
		}
	case l.Unit == "":
		if q == Thickness && f == byInitial && name[0] == 't' && !q.hasUnit(unitBelow) {
			return match{} // T is a temperature
		}
		return match{f, ""}
	case q.hasUnit(l.Unit):
		if f != noFit {
			return match{f, l.Unit}
		}
	case q.fitOf(name+key(l.Unit)) != noFit && key(l.Unit) != "": // it was no unit, as in "eps (real)"
		return match{q.fitOf(name + key(l.Unit)), ""}
	case f > byInitial:
		return match{wrongUnit, l.Unit}
	}
	return q.matchAmong(header.Words(written), l, unitBelow)
}

// matchRunTogether reads one word, such as "thicknesscm", as a name and a unit.
func (q *Quantity) matchRunTogether(word string) match {
	for cut := 1; cut < min(len(word), 64); cut++ {
		if f := q.fitOf(word[:cut]); (f == byName || f == byInitial && word[cut:] == "in") && q.hasUnit(word[cut:]) {
			return match{f, word[cut:]}
		}
	}
	return match{}
}

// matchAmong finds a name of q among other words. Only the unit can confirm it.
func (q *Quantity) matchAmong(words []string, l header.Label, unitBelow string) match {
	const mostWords = 8
	for from := range min(len(words), mostWords) {
		for to := min(len(words), from+mostWords); to > from; to-- {
			if q.fitOf(key(strings.Join(words[from:to], ""))) != byName {
				continue
			}
			m, after := match{runsOn, l.Unit}, words[to:]
			for n := min(len(after), 3); n > 0 && m.unit == ""; n-- { // "thickness_cm_drilled"
				if text := strings.Join(after[:n], " "); q.hasUnit(text) && text != "in" && (n == len(after) || after[n] != "per" && !unit.Recognised(after[n])) {
					m.unit = text
				}
			}
			_, label, _ := strings.Cut(l.Name, ", ")
			switch confirmed := q.hasUnit(cmp.Or(m.unit, unitBelow)); {
			case q.excludes(words[:from]), q.excludes(after[:max(0, len(after)-len(header.Words(label)))]):
				return match{}
			case !confirmed && (!q.Kind.IsCustomary() || m.unit != ""):
				if from > 0 {
					return match{}
				}
				return match{wrongUnit, cmp.Or(l.Unit, strings.Join(after, " "))}
			case q.excludes(after) && q.Kind.IsCustomary():
				return match{}
			case from > 0, !confirmed, q.excludes(after), q.excludes(shortRemark(l)):
				m.fit = doubtful
			}
			return m
		}
	}
	return match{}
}

func (q *Quantity) hasUnit(text string) bool {
	_, ok := unit.Of(q.Kind, text)
	return ok
}

// rateSheet is 1 if a sheet is named after q, as "SALO18" and "T_ice" are, and −1 if after something else.
func (q *Quantity) rateSheet(name string) int {
	words := header.Words(name)
	switch {
	case q.excludes(words):
		return -1
	case len(words) > 0 && (q.fitOf(key(words[0])) != noFit || strings.HasPrefix(key(name), q.Name[:3])):
		return 1
	}
	return 0
}
