package host

// Control is a slider, a choice or a checkbox. Its value is a number from Low to High: for a choice
// the index of an option, and for a checkbox 0 or 1.
type Control struct {
	Kind             ControlKind
	Label            string // by which it is known from one frame to the next
	Low, High, Start float64
	Options          []string // of a choice
}

// ControlKind says how a control looks and moves.
type ControlKind int

// The kinds of control.
const (
	Slider ControlKind = iota
	LogSlider
	Choice
	Checkbox
)

// interactive is a host that can put controls in front of the user.
type interactive interface {
	Interact(frame func())
	Control(Control) float64
}

// Interact calls frame, and where the front end has controls calls it again whenever one moves.
func Interact(frame func()) {
	if h, ok := Current().(interactive); ok {
		h.Interact(frame)
	} else {
		frame()
	}
}

// Value returns where the control stands in the frame that is running.
func (c Control) Value() float64 {
	if h, ok := Current().(interactive); ok {
		return h.Control(c)
	}
	return c.Start
}
