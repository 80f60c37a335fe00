package solver

import (
	"os"
	"strings"
	"testing"
)

// pairingTable writes the pairings as the manual shows them.
func pairingTable() string {
	table := "| |"
	for _, name := range partNames {
		table += " `" + name.heading + "` |"
	}
	table += "\n|" + strings.Repeat("---|", len(partNames)+1) + "\n"
	for _, row := range pairings {
		switch {
		case row.horizontal:
			table += "| `Horizontal` |"
		case row.part != 0:
			table += "| `" + partNames[row.part.index()].heading + "` |"
		default:
			table += "| `Method: " + row.method.identifier() + "` |"
		}
		for i := range partNames {
			switch column := part(1) << i; {
			case column == row.part:
				table += " |"
			case column&row.takes != 0:
				table += " yes |"
			default:
				table += " – |"
			}
		}
		table += "\n"
	}
	return table
}

func TestTheManualHasTheTableOfPairings(t *testing.T) {
	page, err := os.ReadFile("../docs/methods.md")
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(strings.ReplaceAll(string(page), "\r\n", "\n"), "\n\n"+pairingTable()+"\n") {
		t.Errorf("docs/methods.md must have this table:\n%s", pairingTable())
	}
}

func TestEveryMethodHasOneRowOfPairings(t *testing.T) {
	for m := Method(0); m.validate() == nil; m++ {
		rows := 0
		for _, row := range pairings {
			if row.isMethod() && row.method == m {
				rows++
			}
		}
		if rows != 1 {
			t.Errorf("the %v method has %d rows", m, rows)
		}
	}
}
