package mathml

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"
)

// outline drops attributes, spaces and rows, and writes <msup>…</msup> as msup(…).
func outline(markup string) string {
	for _, step := range [][2]string{
		{`</?(math|mrow|mspace)\b[^>]*>`, ""}, {`<(?:mi|mn|mo|mtext)\b[^>]*>([^<]*)</\w+>`, "$1 "},
		{`<(\w+)[^>]*>`, "$1("}, {` ?</\w+>`, ") "},
	} {
		markup = regexp.MustCompile(step[0]).ReplaceAllString(markup, step[1])
	}
	return strings.Join(strings.Fields(markup), " ")
}

// The structures expected are those of the elements' definitions in MathML Core.
var equations = map[string]string{
	`x^23`:                             "msup(x 2) 3",
	`1.5 - \frac12`:                    "1.5 − mfrac(1 2)",
	`t_s^2 < q`:                        "msubsup(t s 2) &lt; q",
	`w'(t)`:                            "w ′ ( t )",
	`\sqrt[3]{ka/2}`:                   "mroot(k a / 2 3)",
	`\sum_{s=1}^\infty`:                "munderover(∑ s = 1 ∞)",
	`\int_0^x`:                         "msubsup(∫ 0 x)",
	`\left|\Delta\right.`:              "| Δ",
	`\log_{10} \mathbf{E}`:             "msub(log 10) 𝐄",
	`\mathbb{R}\hat z`:                 "ℝ mover(z ˆ)",
	`\text{a<b}\operatorname{Ai}`:      "a&lt;b Ai",
	`\begin{cases}1&a\\0&b\end{cases}`: "{ mtable(mtr(mtd(1) mtd(a) ) mtr(mtd(0) mtd(b) ) )",
}

func TestStructure(t *testing.T) {
	for latex, want := range equations {
		markup, err := Convert(latex, true)
		if got := outline(markup); err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", latex, got, err, want)
		}
	}
}

func TestOnlyAUnarySignIsSetTight(t *testing.T) {
	for latex, want := range map[string]bool{`-x`: true, `q=-i`: true, `(-x)`: true, `a-b`: false, `(a)-b`: false, `|a|-b`: false} {
		markup, _ := Convert(latex, false)
		if got := strings.Contains(markup, `rspace="0">−`); got != want {
			t.Errorf("%s: tight is %t in %s", latex, got, markup)
		}
	}
}

func TestWhatIsNotUnderstoodIsAnError(t *testing.T) {
	for latex, want := range map[string]string{
		`\unheard`: `\unheard is not supported`, `{x`: "} is missing", `x}`: "unexpected }", `\frac{1}`: "argument",
		`x^1^2`: "double ^", `\left(x`: `\right is missing`, `\begin{cases}\end{align}`: "closed by",
		strings.Repeat("{", 1e5): "nested",
	} {
		if _, err := Convert(latex, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: error %v, want %q", latex, err, want)
		}
	}
}

func FuzzOutputIsWellFormed(f *testing.F) {
	for latex := range equations {
		f.Add(latex)
	}
	f.Fuzz(func(t *testing.T, latex string) {
		latex = regexp.MustCompile(`[^ -~α-ω]`).ReplaceAllString(latex, "") // XML bars control characters
		if markup, err := Convert(latex, false); err == nil {
			if err := xml.Unmarshal([]byte(markup), new(struct{})); err != nil {
				t.Errorf("%s gives %s: %v", latex, markup, err)
			}
		}
	})
}
