package jupyter

import (
	"context"
	"errors"
	"fmt"
	"html"
	"strings"

	"groundwave/repl/internal/interact"
	"groundwave/repl/internal/outputs"
	"groundwave/repl/notebook"
)

// A widget is not saved with a notebook, and some front ends have none. So a panel's first frame also
// goes out as ordinary outputs, its stills. While the widget is on the page, it hides them.

// liveHTML is the content of the widget that holds a panel's frame.
func liveHTML(panel, frame string) string {
	return fmt.Sprintf(`<style>.still-%s{display:none} .groundwave-frame svg{max-width:100%%;height:auto;display:block}`+
		` .groundwave-frame.rendered_html table{margin-left:0}</style>`+
		`<div class="groundwave-frame jp-RenderedHTMLCommon rendered_html" style="line-height:normal">%s</div>`, panel, frame)
}

// withoutComplaint hides the "model not found" that JupyterLab writes for a widget whose kernel has gone,
// since the stills then stand in for it. Only a widget that failed has both classes on one element.
const withoutComplaint = `<style>.jp-OutputArea-child:has(> .jp-OutputArea-output.jupyter-widgets)` +
	`:has(+ * .groundwave-caption){display:none}</style>`

// still gives an output of the first frame, under any caption, as a display that the widget can hide.
func still(panel, caption string, o outputs.Output) *outputs.Bundle {
	markup, b := outputHTML(o), o.Bundle
	if caption != "" {
		markup = fmt.Sprintf(`%s<p class="groundwave-caption"><i>Run the cell to move its controls. Shown for %s</i></p>%s`,
			withoutComplaint, html.EscapeString(caption), markup)
	}
	if b == nil {
		b = outputs.Nothing()
		b.Data[outputs.Plain] = printedText(o)
	}
	b.Data[outputs.HTML] = fmt.Sprintf(`<div class="still-%s">%s</div>`, panel, markup)
	return b
}

// nextFrameHTML runs and draws a frame between cells.
func nextFrameHTML(ctx context.Context, p *interact.Panel) string {
	drawn := make(chan string, 1) // work that is interrupted may end late
	if err := p.AsCell(ctx, func() { drawn <- frameHTML(p.Run()) }); err != nil {
		return frameHTML(interact.Frame{Err: err})
	}
	select {
	case markup := <-drawn:
		return markup
	default:
		return frameHTML(interact.Frame{Err: errors.New("the function called runtime.Goexit")})
	}
}

// frameHTML has plots as inline SVG, which a browser draws at once. An image would flicker as it loaded.
func frameHTML(f interact.Frame) string {
	var b strings.Builder
	for _, o := range outputs.OfFrame(f, outputs.NewMovingBundle) {
		b.WriteString(outputHTML(o))
	}
	return b.String()
}

func outputHTML(o outputs.Output) string {
	switch {
	case o.Failure != nil:
		return preformatted(printedText(o), "rgba(255,0,0,0.12)")
	case o.Stream != nil && o.Stream.Name == "stderr":
		return preformatted(o.Text, "rgba(255,180,0,0.18)")
	case o.Stream != nil:
		return preformatted(o.Text, "none")
	case o.Data[outputs.SVG] != "":
		return o.Data[outputs.SVG]
	case o.Data[outputs.PNG] != "":
		return fmt.Sprintf(`<img alt="%s" width="%d" src="data:image/png;base64,%s">`,
			html.EscapeString(o.Data[outputs.Plain]), o.Metadata[outputs.PNG].Width, o.Data[outputs.PNG])
	case o.Data[outputs.HTML] != "":
		return o.Data[outputs.HTML]
	case o.Data[outputs.Markdown] != "":
		return notebook.ProseHTML(o.Data[outputs.Markdown])
	}
	return preformatted(o.Data[outputs.Plain], "none")
}

// printedText is the text of a stream or an error.
func printedText(o outputs.Output) string {
	if o.Failure != nil {
		return strings.Join(append([]string{o.Value}, o.Traceback[1:]...), "\n")
	}
	return strings.TrimSuffix(o.Text, "\n")
}

func preformatted(text, background string) string {
	return fmt.Sprintf("<pre style=\"margin:4px 0;line-height:1.4;white-space:pre-wrap;word-break:normal;background:%s\">\n%s</pre>",
		background, html.EscapeString(text))
}
