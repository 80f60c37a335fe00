package tabular

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func oneColumn(heading string, cells ...Cell) Sheet {
	return Sheet{Header: []string{heading}, Rows: len(cells), Cell: func(i, _ int) Cell { return cells[i] }}
}

func csvOf(t *testing.T, s Sheet) string {
	var out strings.Builder
	if err := s.CSV(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCSVHeadingsStayText(t *testing.T) {
	for heading, want := range map[string]string{
		"Loss": "Loss", "t1": "t1", "e": "e", "May": "May", "500 kHz": "500 kHz", "true range": "true range", "a; b": "a; b",
		"a, b": `"a, b"`, "a\nb": "a b", "µV": "\ufeffµV",

		"=SUM(A1)": "'=SUM(A1)", "\t@cmd": "'@cmd", "-3 dB": "'-3 dB", "+x": "'+x", "#N/A": "'#N/A", "'tis": "''tis",
		"1/2": "'1/2", "1e5": "'1e5", "1.5E-3": "'1.5E-3", "TRUE": "'TRUE", "falsch": "'falsch",
		"Mar-1": "'Mar-1", "1 Sept 2020": "'1 Sept 2020", "5 pm": "'5 pm", "2020-01-02T03:04Z": "'2020-01-02T03:04Z",
		"x;=1+1;y": "x;'=1+1;y", "x; @y": "x;' @y", `x;"=1`: `"x;'""=1"`,
	} {
		if got := csvOf(t, oneColumn(heading)); got != want+"\n" {
			t.Errorf("%q was written as %q, want %q", heading, got, want)
		}
	}
}

func TestCSVKeepsFormattedNumbersAndGuardsOtherText(t *testing.T) {
	got := csvOf(t, oneColumn("a", Text("-76.15"), Text("1.0e-05"), Text("1e5"), Text("007"), Text("=1+1"), Text("-")))
	if want := "a\n-76.15\n1.0e-05\n'1e5\n'007\n'=1+1\n'-\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNumbersReadBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 10_000 {
		v := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		if read, err := strconv.ParseFloat(exact(v), 64); read != v || err != nil {
			t.Fatalf("%v was written as %s", v, exact(v))
		}
	}
}

func TestWorkbookCellsKeepTheirTypes(t *testing.T) {
	s := oneColumn("=1+1", Real(math.Pi*1e-20), Whole("7"), Whole("9007199254740993"), Real(math.Inf(-1)), Text("1e5"))
	s.Provenance = "script: <a>.gw"
	var out bytes.Buffer
	if err := s.Workbook(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&out, excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"text =1+1", exact(math.Pi * 1e-20), "7", "text 9007199254740993", "text -Inf", "text 1e5"} {
		name := "A" + strconv.Itoa(i+1)
		got, _ := book.GetCellValue("Sheet1", name)
		if kind, _ := book.GetCellType("Sheet1", name); kind == excelize.CellTypeSharedString {
			got = "text " + got
		}
		if got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
	if properties, _ := book.GetDocProps(); properties.Description != s.Provenance {
		t.Errorf("the description is %q", properties.Description)
	}
}

func TestMarkupIsEscaped(t *testing.T) {
	const text = `[a] *b* _c_ <i> $x$ \ ~ ^ {} & # 10⁻³ µV`
	if got, want := markdownCell(Text(text)), `\[a\] \*b\* \_c\_ \<i\> \$x\$ \\ \~ ^ {} \& # 10⁻³ µV`; got != want {
		t.Errorf("Markdown is %s", got)
	}
	const want = `{[}a] *b* \_c\_ $<$i$>$ \$x\$ \textbackslash{} \textasciitilde{} \textasciicircum{} \{\} \& \# 10${}^-$${}^3$ $\mu$V`
	if got := latexCell(Text(text)); got != want {
		t.Errorf("LaTeX is %s", got)
	}
}

func TestEveryFormatStopsAtAnInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for i, write := range []func(Sheet, context.Context, io.Writer) error{Sheet.CSV, Sheet.Workbook, Sheet.Markdown, Sheet.LaTeX} {
		if err := write(oneColumn("a", Real(1)), ctx, io.Discard); !errors.Is(err, context.Canceled) {
			t.Errorf("format %d ended with %v", i, err)
		}
	}
}
