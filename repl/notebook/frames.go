package notebook

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"regexp"
	"slices"

	"groundwave/repl/internal/interact"
	"groundwave/repl/internal/outputs"
)

// framesType is the form of output that holds a film, as JSON.
const framesType = "application/vnd.groundwave.frames"

// maxFilmBytes bounds what one Interact adds to a page, unless its first frame alone is larger.
const maxFilmBytes = 4 << 20

// film is a panel's frames, computed in advance for the stops of one control.
type film struct {
	Label  string
	Others []string // the controls that stay at their starts
	Start  int
	Frames []filmFrame
}

type filmFrame struct {
	Value   string
	Outputs []json.RawMessage
}

// shoot moves the first slider, or with none the first control, and leaves it at its start.
func shoot(ctx context.Context, p *interact.Panel, first interact.Frame) (f film) {
	settings := p.Settings()
	moving := settings[max(slices.IndexFunc(settings, interact.Setting.IsSlider), 0)]
	f.Label = moving.Label
	for _, s := range settings {
		if s.Label != moving.Label {
			f.Others = append(f.Others, s.String())
		}
	}

	stops := moving.Stops()
	start := slices.Index(stops, moving.Value)
	frames, size := map[int]filmFrame{}, 0
	keep := func(stop int, frame interact.Frame) (fits bool) {
		kept := filmFrame{Value: interact.Setting{Control: moving.Control, Value: stops[stop]}.Text()}
		for _, o := range outputs.OfFrame(frame, outputs.NewMovingBundle) {
			kept.Outputs = append(kept.Outputs, encode(stored{o.Type, o}))
		}
		written := page{warn: func(string, ...any) {}}
		written.filmFrame(kept, true)
		if size += written.Len(); size > maxFilmBytes && stop != start {
			return false
		}
		frames[stop] = kept
		return true
	}
	keep(start, first)
	for _, stop := range coarseToFine(len(stops)) {
		if stop == start {
			continue
		}
		if p.Move(moving.Label, stops[stop]); ctx.Err() != nil || !keep(stop, p.Run()) {
			break
		}
	}
	if _, moved := p.Move(moving.Label, moving.Value); moved && ctx.Err() == nil {
		p.Run() // later cells find the variables and files that the start gives
	}

	kept := slices.Sorted(maps.Keys(frames))
	for _, stop := range kept {
		f.Frames = append(f.Frames, frames[stop])
	}
	f.Start = slices.Index(kept, start)
	return f
}

// coarseToFine orders 0…n-1 so that any first part of the order is spread over the whole range.
func coarseToFine(n int) []int {
	order := slices.Compact([]int{0, n - 1})
	for gaps := [][2]int{{0, n - 1}}; len(gaps) > 0; gaps = gaps[1:] {
		if low, high := gaps[0][0], gaps[0][1]; high-low > 1 {
			middle := (low + high) / 2
			order, gaps = append(order, middle), append(gaps, [2]int{low, middle}, [2]int{middle, high})
		}
	}
	return order
}

// filmScript is the only script that a page can run: its policy names it by its hash.
const filmScript = `
for (const film of document.querySelectorAll("section.film")) {
  const slider = film.querySelector("input"), frames = film.querySelectorAll(":scope > section");
  slider.oninput = () => {
    film.style.minHeight = film.offsetHeight + "px";
    frames.forEach((frame, i) => frame.hidden = i != slider.value);
    film.querySelector("output").value = slider.ariaValueText = frames[slider.value].dataset.value;
  };
}
`

// script returns what a page needs for its films: an addition to its policy, and an element.
func (p *page) script() (policy, element string) {
	if p.films == 0 {
		return "", ""
	}
	hash := sha256.Sum256([]byte(filmScript))
	return "; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'", "<script>" + filmScript + "</script>\n"
}

func (p *page) film(text string) error {
	var f film
	if json.Unmarshal([]byte(text), &f) != nil || f.Start < 0 || f.Start >= len(f.Frames) {
		return fmt.Errorf("an output of the type %s is malformed", framesType)
	}
	p.films++
	fmt.Fprintf(p, `<section class="film"><label>%s <input type="range" min="0" max="%d" value="%d" autocomplete="off"> <output>%s</output></label>`,
		html.EscapeString(f.Label), len(f.Frames)-1, f.Start, html.EscapeString(f.Frames[f.Start].Value))
	for _, other := range f.Others {
		fmt.Fprintf(p, "<p>%s</p>", html.EscapeString(other))
	}
	for i, frame := range f.Frames {
		if err := p.filmFrame(frame, i != f.Start); err != nil {
			return err
		}
	}
	p.WriteString("</section>\n")
	return nil
}

func (p *page) filmFrame(f filmFrame, hidden bool) error {
	fmt.Fprintf(p, "\n<section data-value=\"%s\"%s>\n", html.EscapeString(f.Value), map[bool]string{true: " hidden"}[hidden])
	defer p.WriteString("</section>")
	for _, o := range f.Outputs {
		if err := p.output(o); err != nil {
			return err
		}
	}
	return nil
}

var interactCall = regexp.MustCompile(`(?m)^[ \t]*Interact\(`)

// interacts reports whether the cell plainly calls Interact.
func (c entry) interacts() bool {
	return c.Type == code && !c.isSkipped() && interactCall.MatchString(string(c.Source))
}

// filming is the stage of a notebook that is run for a page.
func filming(capture *outputs.Capture) interact.Stage {
	return func(ctx context.Context, p *interact.Panel, first interact.Frame) error {
		if first.Err != nil || len(p.Settings()) == 0 {
			capture.Replay(first)
			return first.Err
		}
		b := outputs.Nothing()
		b.Data[framesType] = string(encode(shoot(ctx, p, first)))
		capture.Display(b)
		return ctx.Err()
	}
}
