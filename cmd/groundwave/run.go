package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/term"

	"groundwave/repl"
	"groundwave/repl/notebook"
	"groundwave/repl/terminal"
	"groundwave/stdlib/host"
)

const banner = `groundwave %s: ground-wave propagation over layered ground, in Go
Try:  Link{Freq: 500*KHz, Ground: Seawater}.PathLoss(1000*Km)
%%help lists everything, ?Name explains a name, Tab completes, Ctrl-D leaves.`

// inputs is what the command line hands to a script.
type inputs struct {
	params     map[string]string
	args       []string // for os.Args
	provenance bool
	stderr     io.Writer // in place of the screen's, if set
}

// bareCommand is groundwave with no command word.
func bareCommand(ctx context.Context, args []string) error {
	var flags flag.FlagSet
	var code []string
	flags.Func("e", "", func(s string) error { code = append(code, s); return nil })
	wantsVersion := flags.Bool("version", false, "")
	operands, err := parseFlags(&flags, args)
	if err != nil {
		return err
	}
	if len(operands) > 0 && code == nil && !strings.Contains(operands[0], "=") {
		return usagef("there is no command %q; to run a script, use: groundwave run %s", operands[0], operands[0])
	}
	var given inputs
	if given.params, err = repl.ParseParams(operands); err != nil {
		return err
	}

	switch {
	case *wantsVersion:
		fmt.Println(describeBuild())
		return nil
	case code != nil:
		return execute(ctx, repl.Script{Name: "-e", Source: strings.Join(code, "\n"), ShowValues: true}, given)
	case !term.IsTerminal(int(os.Stdin.Fd())):
		script, err := repl.ReadScript("stdin", os.Stdin)
		if err != nil {
			return err
		}
		script.ShowValues, script.Piped = true, true
		return execute(ctx, script, given)
	case len(given.params) > 0:
		return usagef("%s is a script parameter, but no script was given", operands[0])
	}
	return terminal.Run(ctx, fmt.Sprintf(banner, version))
}

func runCommand(ctx context.Context, args []string) error {
	var given inputs
	if i := slices.Index(args, "--"); i > 0 {
		args, given.args = args[:i], args[i+1:]
	}
	var flags flag.FlagSet
	var wantsHelp bool
	flags.BoolVar(&wantsHelp, "help", false, "")
	flags.BoolVar(&wantsHelp, "h", false, "")
	flags.BoolVar(&given.provenance, "provenance", false, "")
	operands, err := parseFlags(&flags, args)
	switch {
	case err != nil:
		return usagef("%v; a script parameter has no dashes, as in freq=500kHz", err)
	case wantsHelp && len(operands) == 0:
		return flag.ErrHelp
	case wantsHelp:
		return printScriptUsage(operands[0])
	case len(operands) == 0:
		return usagef("run needs a file, or the name of a bundled script")
	}
	if given.params, err = repl.ParseParams(operands[1:]); err != nil {
		return err
	}
	if notebook.IsNotebook(operands[0]) {
		n, err := notebook.Load(operands[0])
		if err != nil {
			return err
		}
		return inSession(ctx, given, n.Run)
	}
	script, err := repl.LoadScript(operands[0])
	if err != nil {
		return err
	}
	return execute(ctx, script, given)
}

func printScriptUsage(path string) error {
	load := repl.LoadScript
	if notebook.IsNotebook(path) {
		load = loadNotebookAsScript
	}
	script, err := load(path)
	if err == nil {
		_, err = fmt.Print(script.Usage())
	}
	return err
}

func loadNotebookAsScript(path string) (repl.Script, error) {
	var source strings.Builder
	n, err := notebook.Load(path)
	if err == nil {
		err = n.WriteScript(&source)
	}
	return repl.Script{Name: path, Path: path, Source: source.String()}, err
}

// isExecutableScript reports whether a file starts with "#!". The system runs such a file as "groundwave FILE".
func isExecutableScript(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 2))
	return string(start) == "#!"
}

func helpCommand(ctx context.Context, args []string) error {
	operands, err := parseOperands(args)
	if err != nil {
		return err
	}
	if len(operands) == 0 {
		return flag.ErrHelp
	}
	for _, c := range commands() {
		if c.name == operands[0] {
			return flag.ErrHelp
		}
	}
	return execute(ctx, repl.Script{Name: "help", Source: "?" + strings.Join(operands, " ")}, inputs{})
}

func execute(ctx context.Context, script repl.Script, given inputs) error {
	return inSession(ctx, given, func(ctx context.Context, s *repl.Session) error { return s.RunScript(ctx, script) })
}

// inSession gives work a new session on the standard streams.
func inSession(ctx context.Context, given inputs, work func(context.Context, *repl.Session) error) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	// A reader that has gone, such as head, has seen numbers that the waiting warnings qualify.
	defer onSignal(syscall.SIGPIPE, host.FlushWarnings)()

	screen := terminal.NewScreen()
	config := screen.Config()
	config.Params, config.Args, config.Provenance = given.params, given.args, given.provenance
	config.Stderr = cmp.Or(given.stderr, config.Stderr)
	session := repl.New(config)
	if err := work(ctx, session); err != nil {
		return err
	}
	if errors.Is(screen.Err(), syscall.EPIPE) {
		return errReaderGone
	}
	return errors.Join(session.CheckParams(), screen.Err())
}
