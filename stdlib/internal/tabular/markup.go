package tabular

import (
	"context"
	"io"
	"strings"
	"unicode"
)

// Markdown writes the sheet as a pipe table, with any provenance in a comment under it.
func (s Sheet) Markdown(ctx context.Context, w io.Writer) error {
	rule := "|"
	for j := range s.Header {
		if s.numeric(j) {
			rule += "--:|"
		} else {
			rule += "---|"
		}
	}
	m := markup{start: "| ", between: " | ", end: " |\n", underHeader: rule + "\n", cell: markdownCell}
	if s.Provenance != "" {
		m.after = "\n<!--\n" + strings.NewReplacer("-->", "--&gt;", "--!>", "--!&gt;").Replace(s.Provenance) + "\n-->\n"
	}
	return m.write(ctx, w, s)
}

// LaTeX writes the sheet as a tabular that needs no package, with any provenance in comments over it.
func (s Sheet) LaTeX(ctx context.Context, w io.Writer) error {
	m := markup{between: " & ", end: ` \\` + "\n", underHeader: "\\hline\n", after: "\\hline\n\\end{tabular}\n", cell: latexCell}
	if s.Provenance != "" {
		m.before = "% " + strings.ReplaceAll(s.Provenance, "\n", "\n% ") + "\n"
	}
	m.before += `\begin{tabular}{`
	for j := range s.Header {
		if s.numeric(j) {
			m.before += "r"
		} else {
			m.before += "l"
		}
	}
	m.before += "}\n\\hline\n"
	return m.write(ctx, w, s)
}

// markup is a format with a line for each row.
type markup struct {
	before, underHeader, after string // the table
	start, between, end        string // a row
	cell                       func(Cell) string
}

func (m markup) write(ctx context.Context, w io.Writer, s Sheet) error {
	cells := make([]string, len(s.Header))
	line := func() string { return m.start + strings.Join(cells, m.between) + m.end }
	for j, heading := range s.Header {
		cells[j] = m.cell(Text(heading))
	}
	if _, err := io.WriteString(w, m.before+line()+m.underHeader); err != nil {
		return err
	}
	err := s.eachRow(ctx, func(_ int, row []Cell) error {
		for j, c := range row {
			cells[j] = m.cell(c)
		}
		_, err := io.WriteString(w, line())
		return err
	})
	if err == nil {
		_, err = io.WriteString(w, m.after)
	}
	return err
}

func markdownCell(c Cell) string {
	var b strings.Builder
	text := []rune(printable(c.written(exact)))
	inWord := func(i int) bool {
		return i >= 0 && i < len(text) && (unicode.IsLetter(text[i]) || unicode.IsDigit(text[i]))
	}
	for i, r := range text {
		if strings.ContainsRune("\\|`*[]<>&~$", r) || r == '_' && !(inWord(i-1) && inWord(i+1)) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

func latexCell(c Cell) string {
	switch {
	case c.kind != textCell:
		return "$" + c.written(latexNumber) + "$"
	case isFormatted(c.text):
		return "$" + withPowerOfTen(strings.ToLower(strings.TrimSpace(c.text))) + "$"
	}
	return latexText(printable(c.text))
}

func latexNumber(v float64) string {
	switch text := exact(v); text {
	case "NaN":
		return `\mathrm{NaN}`
	case "+Inf":
		return `\infty `
	case "-Inf":
		return `-\infty `
	default:
		return withPowerOfTen(text)
	}
}

// withPowerOfTen rewrites an exponent such as e-09.
func withPowerOfTen(number string) string {
	mantissa, exponent, scaled := strings.Cut(number, "e")
	if !scaled {
		return number
	}
	sign, digits := strings.TrimPrefix(exponent[:1], "+"), exponent[1:]
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	return mantissa + `\times10^{` + sign + digits + "}"
}

// latexText escapes text, and sets as mathematics the signs that pdfLaTeX has in no text font.
func latexText(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch math := latexSign(r); {
		case math != "":
			b.WriteString("$" + math + "$")
		case strings.ContainsRune("&%$#_{}", r):
			b.WriteString(`\` + string(r))
		case r == '\\':
			b.WriteString(`\textbackslash{}`)
		case r == '~':
			b.WriteString(`\textasciitilde{}`)
		case r == '^':
			b.WriteString(`\textasciicircum{}`)
		case b.Len() == 0 && r == ' ':
		case b.Len() == 0 && (r == '[' || r == '*'): // the \\ of the row before would take it as an argument
			b.WriteString("{" + string(r) + "}")
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// latexSign gives a character in math mode, or "" if it needs none.
func latexSign(r rune) string {
	const (
		greek = `α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu ` +
			`ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega ` +
			`Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ` + "\u2126\\Omega \u2206\\Delta "
		signs = `<< >> || −- ×\times ±\pm ·\cdot ≤\leq ≥\geq ≈\approx ≠\neq ∞\infty ∠\angle √\surd ∂\partial →\rightarrow ` +
			`°{}^\circ ′{}' ″{}'' ⁻{}^- ⁺{}^+ ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ` +
			`ᵣ{}_r ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 `
	)
	_, rest, _ := strings.Cut(" "+greek+signs, " "+string(r))
	math, _, _ := strings.Cut(rest, " ")
	return math
}
