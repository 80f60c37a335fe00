package jupyter

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"groundwave/repl/internal/interact"
	"groundwave/stdlib/host"
)

// model names a class of widget in the browser, and the class that draws it.
type model struct{ module, name, viewModule, view string }

const baseModule, controlsModule = "@jupyter-widgets/base", "@jupyter-widgets/controls"

func standard(name string) model { return model{controlsModule, name, controlsModule, name} }

var (
	boxModel    = standard("VBox")
	frameModel  = standard("HTML")
	layoutModel = model{baseModule, "Layout", baseModule, "Layout"}
	styleModel  = model{controlsModule, "DescriptionStyle", baseModule, "Style"}

	controlModels = [...]model{
		host.Slider: standard("FloatSlider"), host.LogSlider: standard("FloatLogSlider"),
		host.Choice: standard("Dropdown"), host.Checkbox: standard("Checkbox"),
	}
)

// A label is HTML in ipywidgets 7, and is declared to be so for 8.
var escapeLabel = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

func controlState(s interact.Setting) state {
	values := state{"description": escapeLabel.Replace(s.Label), "description_allow_html": true}
	switch s.Kind {
	case host.Choice:
		values["_options_labels"], values["index"] = s.Options, int(s.Value)
	case host.Checkbox:
		values["value"] = s.Value == 1
	default:
		values["min"], values["max"], values["step"], values["value"] = s.Along(s.Low), s.Along(s.High), sliderStep(s), s.Value
		values["readout_format"] = fmt.Sprintf(".%d~r", readoutDigits(s))
		values["continuous_update"] = true
	}
	return values
}

// movedTo returns the value in a control's update, if it has one.
func movedTo(update state) (value float64, moved bool) {
	for _, name := range []string{"value", "index"} {
		switch v := update[name].(type) {
		case float64:
			return v, true
		case bool:
			return map[bool]float64{true: 1}[v], true
		}
	}
	return 0, false
}

// sliderStep gives a slider at least a hundred steps, of a power of ten if it can. The start must be a
// whole number of them from the low end, or the browser would move the slider as it drew it.
func sliderStep(s interact.Setting) float64 {
	lead := s.Along(s.Start) - s.Along(s.Low)
	exponent := int(math.Floor(math.Log10(s.Along(s.High)-s.Along(s.Low))+1e-9)) - 2
	for finer := range 3 {
		if step := math.Pow10(exponent - finer); math.Abs(math.Remainder(lead, step)) < 1e-9*step {
			return step
		}
	}
	return lead / math.Ceil(lead/math.Pow10(exponent))
}

func readoutDigits(s interact.Setting) int {
	return s.Digits(sliderStep(s) / (s.Along(s.High) - s.Along(s.Low)))
}

// asRead rounds a step of a logarithmic slider to the number that the user reads beside it.
func asRead(s interact.Setting, v float64) float64 {
	if s.Kind != host.LogSlider {
		return v
	}
	steps := func(from float64) float64 { return (s.Along(v) - s.Along(from)) / sliderStep(s) }
	const near = 1e-4
	if math.Abs(math.Remainder(steps(s.Start), 1)) > near || min(math.Abs(steps(s.Start)), steps(s.Low), -steps(s.High)) < near {
		return v
	}
	return interact.Significant(v, readoutDigits(s))
}

// labelStyle makes room for the longest label, which ipywidgets would cut at 80 pixels.
func labelStyle(settings []interact.Setting) state {
	longest := 0
	for _, s := range settings {
		if s.Kind != host.Checkbox { // whose label follows it
			longest = max(longest, utf8.RuneCountInString(s.Label))
		}
	}
	return state{"description_width": fmt.Sprintf("%dch", min(longest+1, 45))}
}
