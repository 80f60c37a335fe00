package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"

	"golang.org/x/term"

	"groundwave/repl"
	"groundwave/repl/terminal"
)

const banner = `groundwave %s: ground-wave propagation over layered ground, in Go
Try:  Link{Freq: 500*KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.PathLoss(1000*Km)
%%help lists everything, ?Name explains a name, Tab completes, Ctrl-D leaves.`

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
	params, err := repl.ParseParams(operands)
	if err != nil {
		return err
	}

	switch {
	case *wantsVersion:
		fmt.Println(describeBuild())
		return nil
	case code != nil:
		return execute(ctx, repl.Script{Name: "-e", Source: strings.Join(code, "\n"), ShowValues: true}, params)
	case !term.IsTerminal(int(os.Stdin.Fd())):
		script, err := repl.ReadScript("stdin", os.Stdin)
		if err != nil {
			return err
		}
		script.ShowValues = true
		return execute(ctx, script, params)
	case len(params) > 0:
		return usagef("%s is a script parameter, but no script was given", operands[0])
	}
	return terminal.Run(ctx, fmt.Sprintf(banner, version))
}

func runCommand(ctx context.Context, args []string) error {
	operands, err := parseOperands(args)
	if err != nil {
		return err
	}
	if len(operands) == 0 {
		return usagef("run needs a file, or the name of a bundled script")
	}
	params, err := repl.ParseParams(operands[1:])
	if err != nil {
		return err
	}
	script, err := repl.LoadScript(operands[0])
	if err != nil {
		return err
	}
	return execute(ctx, script, params)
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
	return execute(ctx, repl.Script{Name: "help", Source: "?" + strings.Join(operands, " ")}, nil)
}

// execute runs a script in a new session on the standard streams. Ctrl-C stops it at its next
// statement; a second Ctrl-C ends the process at once.
func execute(ctx context.Context, script repl.Script, params map[string]string) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop)

	config := terminal.NewScreen().Config()
	config.Params = params
	session := repl.New(config)
	if err := session.RunScript(ctx, script); err != nil {
		return err
	}
	return session.CheckParams()
}
