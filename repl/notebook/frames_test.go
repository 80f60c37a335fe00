package notebook

import (
	"io"
	"slices"
	"strings"
	"testing"
)

func pageOf(t *testing.T, script string) string {
	n := fromScript(t, script)
	if err := n.ExecuteForPage(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	return written(t, func(w io.Writer) error { return n.WriteHTML(w, func(message string) { t.Error(message) }) })
}

func TestAPageHasAFrameForEachStop(t *testing.T) {
	page := pageOf(t, `var x float64
		Interact(func() {
			loud := Checkbox("<loud>", true)
			if x = Slider("x", 0, 10, 3); x == 7 { panic("seven") }
			fmt.Println("twice is", 2*x, loud)
		})
		fmt.Println("afterwards", x)`)
	expect(t, page, `type="range" min="0" max="50" value="15"`, "<p>&lt;loud&gt;: yes</p>", `<section data-value="3">`,
		"twice is 0 true", "twice is 0.4 true", "twice is 20 true", "panic: seven", "afterwards 3\n", "script-src 'sha256-")
	if hidden := strings.Count(page, " hidden>"); hidden != 50 {
		t.Errorf("%d frames are hidden", hidden)
	}
	if page := pageOf(t, "Interact(func() { fmt.Println(6 * 7) })"); strings.Contains(page, "script") || !strings.Contains(page, "42") {
		t.Errorf("with no control the page is %s", page)
	}
}

func TestAPageFromSavedOutputsSaysThatItsSliderIsStill(t *testing.T) {
	n := fromScript(t, `Interact(func() { fmt.Println("twice is", 2*Slider("x", 0, 10, 3)) })`)
	if err := n.Execute(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	var warnings string
	page := written(t, func(w io.Writer) error { return n.WriteHTML(w, func(message string) { warnings += message }) })
	expect(t, page, "twice is 6")
	expect(t, warnings, "add --execute")
}

func TestLargeFramesAreThinnedToTheLimit(t *testing.T) {
	page := pageOf(t, `Interact(func() { fmt.Println(Slider("x", 0, 10, 3), strings.Repeat("x", 200_000)) })`)
	expect(t, page, `data-value="0"`, `data-value="3"`, `data-value="5"`, `data-value="10"`)
	if over := len(page) - len(pageFrame) - 4<<20; over > 2000 || over < -250_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
}

func TestAFirstFrameThatFailsStopsTheConversion(t *testing.T) {
	n := fromScript(t, `Interact(func() { panic(Slider("x", 0, 10, 3)) })`)
	for _, err := range []error{n.Execute(t.Context(), nil), n.ExecuteForPage(t.Context(), nil)} {
		if err == nil || !strings.Contains(err.Error(), "cell 1:1:19: panic: 3") {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestCoarseToFine(t *testing.T) {
	for n, want := range map[int][]int{1: {0}, 2: {0, 1}, 9: {0, 8, 4, 2, 6, 1, 3, 5, 7}} {
		if got := coarseToFine(n); !slices.Equal(got, want) {
			t.Errorf("the order of %d is %v", n, got)
		}
	}
}
