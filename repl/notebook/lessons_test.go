package notebook

import (
	"encoding/json"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"groundwave/repl/internal/outputs"
	"groundwave/scripts"
)

var (
	numeral   = regexp.MustCompile(`(?:-|− ?)?\b\d+(?:\.(\d+))?(?:e[-+]?\d+)?`)
	bold      = regexp.MustCompile(`(?s)\*\*.+?\*\*`)
	reference = regexp.MustCompile(`(?i)(lessons?|exercise|answer|zone|figs?\.|eqs?\.|report|P\.)\s?B?\d+( and \d+)?|(?m)^\d\. |\(19\d\d\)`)
)

func value(numeral string) float64 {
	v, _ := strconv.ParseFloat(strings.NewReplacer("−", "-", " ", "").Replace(numeral), 64)
	return v
}

// TestLessons runs each lesson and holds its prose to its results. A bold number must be a number
// in the output of the code cell above, rounded to the digits quoted. Any other number outside an
// equation must be an input, found in the lesson's code.
func TestLessons(t *testing.T) {
	lessons := scripts.Of(scripts.Lesson)
	if len(lessons) < 6 {
		t.Errorf("there are %d lessons", len(lessons))
	}
	for _, lesson := range lessons {
		t.Run(lesson.Name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			n := fromScript(t, lesson.Source)
			if written(t, n.WriteScript) != lesson.Source {
				t.Error("the lesson changes on its way through a notebook")
			}
			if err := n.Execute(t.Context(), nil); err != nil {
				t.Fatal(err)
			}
			n.filmed = true // the first frames stand for the rest, which take long
			page := written(t, func(w io.Writer) error { return n.WriteHTML(w, func(message string) { t.Error(message) }) })
			expect(t, page, "<math", "<img", "Exercise 1", "Exercise 2", "Answer 1", "Answer 2")

			var inputs []string
			for _, c := range n.cells {
				if c.Type == code {
					inputs = append(inputs, numeral.FindAllString(strings.ReplaceAll(string(c.Source), "-", " "), -1)...)
				}
			}
			shown, quoted, explained := "", 0, false
			for _, c := range n.cells {
				if c.Type == code {
					shown = shownText(t, c)
					if explained {
						shown = ofFock.ReplaceAllString(shown, "")
					}
				} else {
					explained = explained || ofFock.MatchString(shown)
					quoted += checkProse(t, string(c.Source), shown, inputs)
				}
			}
			if quoted < 10 {
				t.Errorf("only %d results are quoted", quoted)
			}
		})
	}
}

// ofFock is the warning that a lesson need explain only the first time.
var ofFock = regexp.MustCompile(`(?m)^warning: .* Fock's theory .*$`)

// shownText is the text and tables that a cell put out, warnings included.
func shownText(t *testing.T, c entry) (text string) {
	for _, data := range c.Outputs {
		var o outputs.Output
		if err := json.Unmarshal(data, &o); err != nil {
			t.Fatal(err)
		}
		switch {
		case o.Stream != nil:
			text += o.Text
		case o.Data[outputs.PNG] == "":
			text += o.Data[outputs.Plain] + "\n"
		}
	}
	return text
}

func checkProse(t *testing.T, prose, shown string, inputs []string) (quoted int) {
	if strings.Contains(shown, "warning") && !strings.Contains(prose, "warning") {
		t.Errorf("the prose passes over a warning:\n%s", shown)
	}
	prose = reference.ReplaceAllString(codeOrEquation.ReplaceAllString(prose, " "), " ")
	for _, span := range bold.FindAllString(prose, -1) {
		for _, quote := range numeral.FindAllStringSubmatch(span, -1) {
			quoted++
			half := 0.500001 * math.Pow10(-len(quote[1]))
			agrees := func(result string) bool { return math.Abs(value(result)-value(quote[0])) <= half }
			if !slices.ContainsFunc(numeral.FindAllString(shown, -1), agrees) {
				t.Errorf("the prose says %s, but the cell above shows\n%s", span, shown)
			}
		}
	}
	for _, plain := range numeral.FindAllString(bold.ReplaceAllString(prose, " "), -1) {
		if !slices.ContainsFunc(inputs, func(input string) bool { return value(input) == math.Abs(value(plain)) }) {
			t.Errorf("%s is neither a bold result nor an input, in: %.70s", plain, prose)
		}
	}
	return quoted
}
