package notebook

import (
	"io"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

func TestSanitise(t *testing.T) {
	for markup, want := range map[string]string{
		`a <title> tag`:                           `a &lt;title&gt; tag`,
		`<meta http-equiv="refresh">`:             `&lt;meta http-equiv=&#34;refresh&#34;&gt;`,
		`H<sub>2</sub>O<br/>`:                     `H<sub>2</sub>O<br>`,
		`<b onclick="f()">open`:                   `<b>open</b>`,
		`</div>a<div><i>b</div>`:                  `a<div><i>b</i></div>`,
		`<a href="javascript:f()">a</a>`:          `<a>a</a>`,
		`<a href="notes.html#a:b">a</a>`:          `<a href="notes.html#a:b">a</a>`,
		`<p style="position:fixed;color:red">`:    `<p style="color:red"></p>`,
		`a<!-- hidden -->b <!-- never closed <b>`: `ab &lt;!-- never closed &lt;b&gt;`,
		`1 < 2 <b class="`:                        `1 &lt; 2 &lt;b class=&#34;`,
	} {
		if got := sanitise(markup); got != want {
			t.Errorf("%s gives %s, want %s", markup, got, want)
		}
	}
}

// The page is read as a browser reads it, by the HTML 5 parser of golang.org/x/net.
func TestProseCannotSwallowThePage(t *testing.T) {
	for _, tag := range strings.Fields("title textarea script style xmp plaintext noscript iframe template select svg math table details !-- ![CDATA[") {
		n := fromScript(t, "// %% [markdown]\n// The SVG has a <"+tag+"> tag.\n//\n// <"+tag+">\n\n// %% [markdown]\n// # The end\n")
		page, err := html.Parse(strings.NewReader(written(t, func(w io.Writer) error { return n.WriteHTML(w, func(string) {}) })))
		if err != nil {
			t.Fatal(err)
		}
		var around []string
		for node := range page.Descendants() {
			if node.Data == "h1" {
				for parent := range node.Ancestors() {
					around = append(around, parent.Data)
				}
			}
		}
		if got := strings.Join(around, " "); !strings.HasPrefix(got, "div div ") || strings.Count(got, "div") != 2 || strings.Contains(got, tag) {
			t.Errorf("after <%s>, the next heading is inside %q", tag, got)
		}
	}
}
