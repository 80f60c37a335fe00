package outputs

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"groundwave/stdlib/host"
)

// captured returns the outputs and the error of a cell.
func captured(t *testing.T, cell func(*Capture)) (all []Output, err error) {
	c, err := Start(func(o Output) { all = append(all, o) })
	if err != nil {
		t.Fatal(err)
	}
	defer c.Stop()
	cell(c)
	err = c.EndCell(1, nil, nil)
	return all, err
}

func stream(all []Output, name string) string {
	var b strings.Builder
	for _, o := range all {
		if o.Stream != nil && o.Stream.Name == name {
			b.WriteString(o.Text)
		}
	}
	return b.String()
}

func TestOrderIsKept(t *testing.T) {
	all, _ := captured(t, func(c *Capture) {
		fmt.Print("a")
		fmt.Fprint(c.Stderr(), "b")
		fmt.Print("c")
		c.Show(host.Display{Text: "d"})
		os.Stderr.WriteString("e")
	})
	got := ""
	for _, o := range all {
		if o.Stream != nil {
			got += o.Stream.Name + ":" + o.Text + " "
		} else {
			got += o.Data[Plain] + " "
		}
	}
	if want := "stdout:a stderr:b stdout:c d stderr:e "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCharactersAreNeverCut(t *testing.T) {
	text := strings.Repeat("a𝜈é", 200_000)
	all, _ := captured(t, func(*Capture) { fmt.Print(text) })
	for _, o := range all {
		if o.Text != strings.ToValidUTF8(o.Text, "?") {
			t.Fatal("a piece is not UTF-8")
		}
	}
	if stream(all, stdout) != text {
		t.Error("the text changed")
	}
}

func TestAFloodKeepsItsStartAndEnd(t *testing.T) {
	const lines, length = 3000, 10_000
	all, _ := captured(t, func(c *Capture) {
		for i := range lines {
			fmt.Printf("%*d\n", length-1, i)
		}
		fmt.Println("the answer")
		for range maxDisplays + 7 {
			c.Show(host.Display{Text: "again"})
		}
	})
	text, notes := stream(all, stdout), stream(all, stderr)
	if len(text) != maxText+len("the answer\n") || !strings.HasSuffix(text, "the answer\n") {
		t.Errorf("%d bytes were kept, ending in %q", len(text), text[len(text)-20:])
	}
	for _, want := range []string{fmt.Sprint("[", lines*length-maxText, " bytes were left out"), "[7 displays were left out"} {
		if !strings.Contains(notes, want) {
			t.Errorf("the notes %q lack %q", notes, want)
		}
	}
}

type brokenPicture struct{ host.Picture }

func (brokenPicture) PNG() ([]byte, error) { return nil, errors.New("no points") }

func TestAPlotThatCannotBeDrawnFailsTheCell(t *testing.T) {
	_, err := captured(t, func(c *Capture) { c.Show(host.Display{Picture: brokenPicture{}}) })
	if err == nil || !strings.Contains(err.Error(), "no points") {
		t.Errorf("the error is %v", err)
	}
}

func TestClosingStdoutDoesNotHang(t *testing.T) {
	all, _ := captured(t, func(*Capture) { fmt.Print("last"); os.Stdout.Close() })
	if got := stream(all, stdout); got != "last" {
		t.Errorf("got %q", got)
	}
}
