package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"groundwave/repl"
	"groundwave/scripts"
)

func listCommand(_ context.Context, args []string) error {
	if operands, err := parseOperands(args); err != nil {
		return err
	} else if len(operands) > 0 {
		return usagef("list takes no arguments")
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	var kind scripts.Kind
	for _, s := range scripts.All() {
		if s.Kind != kind {
			kind = s.Kind
			fmt.Fprintln(w, kind)
		}
		fmt.Fprintf(w, "  %s\t%s\n", s.Name, s.Summary)
	}
	return w.Flush()
}

func printCommand(_ context.Context, args []string) error {
	operands, err := parseOperands(args)
	if err != nil {
		return err
	}
	if len(operands) != 1 {
		return usagef("print needs the name of one bundled script")
	}
	script, found := scripts.Find(operands[0])
	if !found {
		return usagef("there is no bundled script %q; \"groundwave list\" names them", operands[0])
	}
	_, err = fmt.Print(script.Source)
	return err
}

func figuresCommand(ctx context.Context, args []string) error {
	var flags flag.FlagSet
	dir := flags.String("o", "figures", "")
	names, err := parseFlags(&flags, args)
	if err != nil {
		return err
	}
	drawings, err := chooseDrawings(names)
	if err != nil {
		return err
	}
	// Each script saves into the working directory.
	if err = os.MkdirAll(*dir, 0o777); err == nil {
		err = os.Chdir(*dir)
	}
	if err != nil {
		return fmt.Errorf("cannot write the figures into %q: %w", *dir, err)
	}
	var doubted []string
	for _, s := range drawings {
		var warnings strings.Builder
		err := execute(ctx, repl.Script{Name: s.Name + ".gw", Source: s.Source}, inputs{stderr: &warnings})
		for line := range strings.Lines(warnings.String()) {
			if !strings.Contains(line, "Method: Maxwell") {
				fmt.Fprint(os.Stderr, line)
			} else if !slices.Contains(doubted, s.Name) {
				doubted = append(doubted, s.Name)
			}
		}
		if err != nil {
			return err
		}
		fmt.Println(filepath.Join(*dir, s.Name+".png"))
	}
	if doubted != nil {
		fmt.Fprintf(os.Stderr, fockNote, strings.Join(doubted, ", "), doubted[len(doubted)/2])
	}
	return nil
}

// fockNote stands for the figures' many warnings, whose remedy would make them no longer the report's.
const fockNote = `warning: like the report, the figures use Fock's theory. In deep nulls, and over thick ice at HF, it is more than
1 dB from Maxwell's equations (Method: Maxwell). That touches %s.
"groundwave run %s" says where, and "groundwave run maxwell" draws both theories.
`

// chooseDrawings returns the named figures, or all of them.
func chooseDrawings(names []string) ([]scripts.Script, error) {
	all := scripts.Drawings()
	if len(names) == 0 {
		return all, nil
	}
	var chosen []scripts.Script
	for _, name := range names {
		s, _ := scripts.Find(name)
		if !slices.Contains(all, s) {
			return nil, usagef("there is no figure %q; they run from %s to %s, and the folder is given with -o",
				name, all[0].Name, all[len(all)-1].Name)
		}
		chosen = append(chosen, s)
	}
	return chosen, nil
}
