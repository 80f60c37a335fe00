package mathml

import (
	"fmt"
	"slices"
	"strings"
)

// command reads the arguments of \name.
func (p *parser) command(name string) string {
	switch {
	case italics[name] != "":
		return p.letter(italics[name])
	case uprights[name] != "":
		return leaf("mi", upright, uprights[name])
	case operators[name] != "":
		return leaf("mo", "", operators[name])
	case largeOperators[name] != "":
		return leaf("mo", "", largeOperators[name])
	case spaces[name] != "":
		return space(spaces[name])
	case slices.Contains(functions, name):
		return leaf("mi", "", name)
	case slices.Contains(functionsWithLimits, name):
		return leaf("mo", `movablelimits="true" lspace="0" rspace="0"`, name)
	case accents[name] != "":
		return element("mover", `accent="true"`, p.atom(), leaf("mo", `stretchy="false"`, accents[name]))
	case wideAccents[name] != "":
		return element("mover", `accent="true"`, p.atom(), leaf("mo", `stretchy="true"`, wideAccents[name]))
	case underlines[name] != "":
		return element("munder", `accentunder="true"`, p.atom(), leaf("mo", `stretchy="true"`, underlines[name]))
	case alphabets[name] != nil:
		defer func(outer *alphabet) { p.alphabet = outer }(p.alphabet)
		p.alphabet = alphabets[name]
		return p.atom()
	case fenceSizes[strings.TrimRight(name, "lrm")] != "":
		size := fenceSizes[strings.TrimRight(name, "lrm")]
		return leaf("mo", fmt.Sprintf(`stretchy="true" symmetric="true" minsize="%s" maxsize="%[1]s"`, size), p.fence())
	}

	switch name {
	case " ", "\n":
		return space("0.25em")
	case "frac":
		return element("mfrac", "", p.atom(), p.atom())
	case "dfrac", "tfrac":
		return element("mstyle", fmt.Sprintf(`displaystyle="%t"`, name == "dfrac"), p.command("frac"))
	case "binom":
		return fenced("(", element("mfrac", `linethickness="0"`, p.atom(), p.atom()), ")")
	case "sqrt":
		if !p.accept("[") {
			return element("msqrt", "", p.atom())
		}
		index := p.row("]")
		p.next()
		return element("mroot", "", p.atom(), index)
	case "overset", "stackrel":
		above := p.atom()
		return element("mover", "", p.atom(), above)
	case "underset":
		below := p.atom()
		return element("munder", "", p.atom(), below)
	case "left":
		open, body := p.fence(), p.row(`\right`)
		p.next()
		return fenced(open, body, p.fence())
	case "text", "textrm", "mbox":
		return leaf("mtext", "", text(p.verbatim()))
	case "textbf":
		return leaf("mtext", `style="font-weight:bold"`, text(p.verbatim()))
	case "textit":
		return leaf("mtext", `style="font-style:italic"`, text(p.verbatim()))
	case "operatorname":
		return leaf("mi", upright, text(p.verbatim()))
	case "tag":
		return element("mrow", "", space("2em"), leaf("mtext", "", "("+text(p.verbatim())+")"))
	case "boxed":
		return element("mrow", `style="border:1px solid;padding:0.3em"`, p.atom())
	case "begin":
		return p.environment(p.verbatim())
	}
	fail(`\%s is not supported here`, name)
	return ""
}

var textEscapes = strings.NewReplacer(`\%`, "%", `\$`, "$", `\&`, "&", `\_`, "_", `\#`, "#",
	`\,`, "\u2009", `\ `, "\u00a0", "~", "\u00a0", " ", "\u00a0") // plain spaces would be trimmed

func text(latex string) string {
	plain := textEscapes.Replace(latex)
	if strings.Contains(plain, `\`) {
		fail("commands in text, as in %q, are not supported", latex)
	}
	return plain
}

// fence returns the character of a delimiter, or "" for the blank one.
func (p *parser) fence() string {
	t := p.next()
	if fences[t] == "" && t != "." {
		fail("%q is not a delimiter", t)
	}
	return fences[t]
}

func fenced(open, body, close string) string {
	stretched := func(fence, form string) string {
		if fence == "" {
			return ""
		}
		return leaf("mo", `stretchy="true" symmetric="true" lspace="0" rspace="0" form="`+form+`"`, fence)
	}
	return element("mrow", "", stretched(open, "prefix"), body, stretched(close, "postfix"))
}

func (p *parser) environment(name string) string {
	kind, known := environments[strings.TrimSuffix(name, "*")]
	if !known {
		fail("the environment %s is not supported", name)
	}
	var rows, cells []string
	for end := ""; end != `\end`; {
		align := kind.align[len(cells)%len(kind.align)]
		style := "text-align:" + align + ";text-align:-webkit-" + align // Chromium heeds only the second
		if len(kind.align) > 1 {
			style += ";padding-" + align + ":0"
			if align == "left" {
				p.rest = `\text{}` + p.rest // so that a leading = or + is spaced as between operands
			}
		}
		cells = append(cells, element("mtd", `style="`+style+`"`, p.row(`\end`, "&", `\\`)))
		if end = p.next(); end != "&" {
			rows, cells = append(rows, element("mtr", "", cells...)), nil
		}
	}
	if closed := p.verbatim(); closed != name {
		fail(`\begin{%s} is closed by \end{%s}`, name, closed)
	}
	return fenced(kind.open, element("mtable", fmt.Sprintf(`displaystyle="%t"`, kind.display), rows...), kind.close)
}
