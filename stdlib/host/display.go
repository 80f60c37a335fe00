package host

// Display is one value in each form that it has. A front end shows the richest form that it can.
type Display struct {
	Text     string  // always set
	HTML     string  // with users' text already escaped
	Markdown string  // may hold LaTeX between dollar signs
	Picture  Picture // nil unless the value is a plot
}

// Displayer is a value that knows how to show itself.
type Displayer interface {
	Display() Display
}

// Picture is a plot, drawn on demand.
type Picture interface {
	PNG() ([]byte, error)
	SVG() ([]byte, error)
	// Unicode draws the plot in characters, with ANSI colours if asked.
	Unicode(columns, rows int, colour bool) (string, error)
}
