package notebook

import (
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// The HTML that a cell may put in a page: marking of text, lists, tables, images and MathML.
const (
	keptTags = " a abbr b big blockquote br caption center cite code col colgroup dd del details dfn div dl dt em figcaption figure font" +
		" h1 h2 h3 h4 h5 h6 hr i img input ins kbd li mark ol p pre q s samp small span strike strong sub summary sup" +
		" table tbody td tfoot th thead tr tt u ul var wbr" +
		" math mfrac mi mn mo mover mroot mrow mspace msqrt msub msubsup msup mtable mtd mtext mtr munder munderover "
	voidTags       = " br col hr img input wbr "
	keptAttributes = " align alt border checked class color colspan dir disabled display height href id lang mathvariant name open" +
		" rowspan size span src start style title type valign width "
)

func listed(list, name string) bool { return strings.Contains(list, " "+name+" ") }

var (
	// keptStyle leaves out whatever could move an element over the rest of the page.
	keptStyle = regexp.MustCompile(`(?i)^\s*(background|border|color|font|height|line-height|max-width|padding|text-align|text-decoration|vertical-align|white-space|width)[a-z-]*\s*:|^\s*margin[a-z-]*\s*:[\s\w.%]*$`)
	// keptAddress is a web or mail address, or a path.
	keptAddress = regexp.MustCompile(`(?i)^(https?:|mailto:|[^:]*([/?#]|$))`)
	drawing     = regexp.MustCompile(`(?is)<svg[\s>].*?</svg>`)
	// unseen is what a cell gives to the browser and not to the reader.
	unseen = regexp.MustCompile(`(?is)<style[\s>].*?</style>|<script[\s>].*?</script>`)
)

// sanitise returns markup that cannot reach beyond its own place in a page. Tags that are not in
// keptTags show as text, other attributes are dropped, and every element that is opened is closed.
func sanitise(markup string) string {
	var b strings.Builder
	var open []string
	closeFrom := func(depth int) {
		for _, name := range slices.Backward(open[depth:]) {
			b.WriteString("</" + name + ">")
		}
		open = open[:depth]
	}
	tokens := html.NewTokenizer(strings.NewReader(drawing.ReplaceAllStringFunc(markup, drawingAsImage)))
	for {
		kind := tokens.Next()
		tokens.NextIsNotRawText()
		written := string(tokens.Raw())
		t := tokens.Token()
		isTag := kind == html.StartTagToken || kind == html.SelfClosingTagToken || kind == html.EndTagToken
		switch {
		case kind == html.ErrorToken: // the end, perhaps in the middle of a tag
			b.WriteString(html.EscapeString(written))
			closeFrom(0)
			return b.String()
		case kind == html.TextToken:
			b.WriteString(strings.ReplaceAll(written, "<", "&lt;"))
		case kind == html.CommentToken && strings.HasPrefix(written, "<!--") && strings.HasSuffix(written, "-->"):
		case !isTag || !listed(keptTags, t.Data) || t.Data == "input" && !isTickBox(t):
			b.WriteString(html.EscapeString(written))
		case kind == html.EndTagToken:
			for depth, name := range slices.Backward(open) {
				if name == t.Data {
					closeFrom(depth)
					break
				}
			}
		default:
			b.WriteString(startTag(t))
			if !listed(voidTags, t.Data) {
				if open = append(open, t.Data); kind == html.SelfClosingTagToken {
					closeFrom(len(open) - 1)
				}
			}
		}
	}
}

// isTickBox recognises an item of a Markdown task list.
func isTickBox(t html.Token) bool {
	return slices.Contains(t.Attr, html.Attribute{Key: "type", Val: "checkbox"})
}

func startTag(t html.Token) string {
	tag := "<" + t.Data
	for _, a := range t.Attr {
		if a.Key == "style" {
			a.Val = strings.Join(slices.DeleteFunc(strings.Split(a.Val, ";"), func(rule string) bool { return !keptStyle.MatchString(rule) }), ";")
		}
		if listed(keptAttributes, a.Key) && (a.Key != "href" || keptAddress.MatchString(a.Val)) {
			tag += fmt.Sprintf(` %s="%s"`, a.Key, html.EscapeString(a.Val))
		}
	}
	return tag + ">"
}

// drawingAsImage keeps an SVG drawing as an image, in which it can do nothing but be seen. Prose that
// only names the two tags has nothing drawn between them, and stays as it is.
func drawingAsImage(svg string) string {
	if !strings.Contains(svg, "/>") && !strings.Contains(svg, `="`) {
		return svg
	}
	if start, _, _ := strings.Cut(svg, ">"); !strings.Contains(start, "xmlns=") {
		svg = `<svg xmlns="http://www.w3.org/2000/svg"` + svg[len("<svg"):]
	}
	return `<img alt="" src="data:image/svg+xml;base64,` + base64.StdEncoding.EncodeToString([]byte(svg)) + `">`
}
