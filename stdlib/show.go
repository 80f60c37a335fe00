package stdlib

import (
	"fmt"

	"groundwave/stdlib/host"
)

// Show puts values in front of the user now, each in the richest form that the terminal or
// notebook has. Use it for several plots or tables in one cell, and in scripts.
//
// Example:
//
//	Show(Stack(Layer(SeaIce, 3*Meter), Seawater))
func Show(values ...any) {
	for _, v := range values {
		if d, ok := v.(host.Displayer); ok {
			host.Current().Show(d.Display())
		} else {
			host.Current().Show(host.Display{Text: fmt.Sprint(v)})
		}
	}
}

// Markdown shows prose, with LaTeX between dollar signs. A notebook typesets it, and a terminal
// prints it as it is. Use fmt.Sprintf to put numbers in.
//
// Example:
//
//	Markdown(`The modes are the roots of $w'(t) = q\,w(t)$.`)
func Markdown(text string) {
	host.Current().Show(host.Display{Text: text, Markdown: text})
}
