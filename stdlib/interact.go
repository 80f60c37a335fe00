package stdlib

import (
	"math"
	"slices"

	"groundwave/stdlib/host"
)

// Interact runs frame, and runs it again whenever a [Slider], [LogSlider], [Choice] or [Checkbox] in
// it is moved. What it prints or gives to [Show] replaces what it put out before. In Jupyter the
// controls are widgets. At the prompt the arrow keys move them, and Enter or Esc returns. In a script
// frame runs once, with the starting values.
//
// Example:
//
//	ds := LogSpace(1*Km, 2000*Km, 400)
//	Interact(func() {
//		h := Slider("Ice thickness (m)", 0, 10, 3)
//		link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, h), Seawater)}
//		Show(Plot(link.Curve(ds)).YRange(20, 160))
//	})
func Interact(frame func()) {
	if frame == nil {
		refuse("Interact needs a function, and was given nil")
	}
	host.Interact(frame)
}

// Slider, inside [Interact], returns the value of a slider that runs from low to high and stands at
// start until it is moved. A control is known by its label, so the same label gives the same slider.
//
// Example:
//
//	Interact(func() {
//		d := Slider("Distance (km)", 10, 1000, 100) * Km
//		fmt.Printf("%.1f dB\n", Link{Freq: 1 * MHz, Ground: Seawater}.PathLoss(d))
//	})
func Slider(label string, low, high, start float64) float64 {
	return slider(host.Slider, label, low, high, start)
}

// LogSlider is a [Slider] on which equal moves multiply the value by equal factors. Its ends are the
// values themselves, as in [LogSpace].
//
// Example:
//
//	Interact(func() {
//		f := LogSlider("Frequency (kHz)", 10, 10000, 500) * KHz
//		fmt.Printf("%.1f dB\n", Link{Freq: f, Ground: Seawater}.PathLoss(100*Km))
//	})
func LogSlider(label string, low, high, start float64) float64 {
	if low <= 0 {
		refuse("the slider %q runs from %g; a logarithmic slider must stay above 0", label, low)
	}
	return slider(host.LogSlider, label, low, high, start)
}

func slider(kind host.ControlKind, label string, low, high, start float64) float64 {
	if !(low < high) || math.IsInf(high-low, 0) {
		refuse("the slider %q runs from %g to %g; both ends must be finite, and the low one comes first", label, low, high)
	}
	if !(low <= start && start <= high) {
		refuse("the slider %q starts at %g, which is not between its ends, %g and %g; the order is label, low, high, start",
			label, start, low, high)
	}
	return host.Control{Kind: kind, Label: label, Low: low, High: high, Start: start}.Value()
}

// Choice, inside [Interact], returns the option that is chosen from a list. It starts at the first.
//
// Example:
//
//	grounds := map[string]Ground{"sea": Seawater, "land": Land}
//	Interact(func() {
//		ground := grounds[Choice("Ground", "sea", "land")]
//		fmt.Printf("%.1f dB\n", Link{Freq: 1 * MHz, Ground: ground}.PathLoss(100*Km))
//	})
func Choice(label string, options ...string) string {
	if len(options) == 0 {
		refuse("the choice %q has no options; they follow its label", label)
	}
	c := host.Control{Kind: host.Choice, Label: label, High: float64(len(options) - 1), Options: slices.Clone(options)}
	return options[int(c.Value())]
}

// Checkbox, inside [Interact], reports whether a box is ticked.
//
// Example:
//
//	Interact(func() {
//		link := Link{Freq: 1 * MHz, Ground: Seawater}
//		if Checkbox("On a mast", false) {
//			link.RxHeight = 50 * Meter
//		}
//		fmt.Printf("%.1f dB\n", link.PathLoss(100*Km))
//	})
func Checkbox(label string, start bool) bool {
	c := host.Control{Kind: host.Checkbox, Label: label, High: 1}
	if start {
		c.Start = 1
	}
	return c.Value() == 1
}
