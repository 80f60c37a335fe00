package notebook

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"groundwave/repl"
	"groundwave/repl/internal/interact"
	"groundwave/repl/internal/marker"
	"groundwave/repl/internal/outputs"
	"groundwave/stdlib/host"
)

// Run runs the code cells in session as Jupyter's "Run All" would, up to the first that fails.
// It heeds the tags skip-execution and raises-exception. The notebook is not changed.
func (n *Notebook) Run(ctx context.Context, session *repl.Session) error {
	return n.runCells(ctx, session, func(c *entry, _ *host.Display, err error) error {
		if c.excuses(err) {
			session.Report(fmt.Errorf("%s: %w", n.name, err))
			return nil
		}
		return err
	})
}

// Execute runs the code cells in a new session with the given script parameters, and stores their
// outputs in the notebook. While it runs, it takes over the standard output and error of the process.
func (n *Notebook) Execute(ctx context.Context, params map[string]string) error {
	return n.execute(ctx, params, false)
}

// ExecuteForPage is Execute for a notebook that goes to [Notebook.WriteHTML]. It runs each Interact at
// every stop of its first slider, and stores the frames in a form that only WriteHTML shows.
func (n *Notebook) ExecuteForPage(ctx context.Context, params map[string]string) error {
	return n.execute(ctx, params, true)
}

func (n *Notebook) execute(ctx context.Context, params map[string]string, filmed bool) error {
	collected := make(chan []outputs.Output, 1) // a goroutine of the script may print at any time
	collected <- nil
	capture, err := outputs.Start(func(o outputs.Output) { collected <- append(<-collected, o) })
	if err != nil {
		return err
	}
	defer capture.Stop()
	if n.filmed = filmed; filmed {
		ctx = interact.WithStage(ctx, filming(capture))
	}
	session := repl.New(repl.Config{
		Stdin: os.Stdin, Stdout: capture.Stdout(), Stderr: capture.Stderr(), Show: capture.Show, Params: params,
	})
	delete(n.metadata, "widgets") // Jupyter's record of the widgets among the old outputs
	for i, c := range n.cells {
		if !c.isSkipped() {
			n.cells[i].Count, n.cells[i].Outputs = nil, nil
		}
	}
	err = n.runCells(ctx, session, func(c *entry, value *host.Display, err error) error {
		count := len(session.History())
		err = capture.EndCell(count, value, err)
		all := <-collected
		collected <- nil
		if c.excuses(err) {
			all, err = append(all, outputs.Output{Type: outputs.ErrorType, Failure: outputs.NewFailure(err)}), nil
		}
		c.Count = encode(count)
		for _, o := range joinStreams(all) {
			c.Outputs = append(c.Outputs, encode(stored{o.Type, o}))
		}
		return err
	})
	if exit, ok := errors.AsType[repl.Exit](err); ok && exit.Status == 0 {
		err = nil // the script chose to end there
	}
	if err != nil {
		return err
	}
	return session.CheckParams()
}

// stored is an output as a notebook file holds it.
type stored struct {
	OutputType string `json:"output_type"`
	outputs.Output
}

// runCells passes the outcome of each cell through ended.
func (n *Notebook) runCells(ctx context.Context, session *repl.Session, ended func(*entry, *host.Display, error) error) error {
	var source strings.Builder
	for _, c := range n.cells {
		if c.Type == code && !c.isSkipped() {
			fmt.Fprintln(&source, c.Source)
		}
	}
	if err := session.CheckParamsAgainst(source.String()); err != nil {
		return err
	}
	defer session.Enter(n.origin)()
	for i := range n.cells {
		c := &n.cells[i]
		if c.Type != code || c.isSkipped() || strings.TrimSpace(string(c.Source)) == "" {
			continue
		}
		value, err := session.Run(ctx, string(c.Source))
		if err = ended(c, value, err); err == nil {
			err = session.CheckGoroutines()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", n.name, err)
		}
	}
	return nil
}

// isSkipped reports whether the cell is left as it is, outputs and all, when the notebook is run.
func (c entry) isSkipped() bool { return marker.HasTag(c.Metadata, marker.SkipExecution) }

// excuses reports whether the notebook goes on after err from the cell.
func (c entry) excuses(err error) bool {
	return repl.IsCellError(err) && marker.HasTag(c.Metadata, marker.RaisesException)
}

// joinStreams joins consecutive pieces of one stream, whose cuts depend on timing.
func joinStreams(all []outputs.Output) (joined []outputs.Output) {
	for len(all) > 0 {
		first := all[0]
		if all = all[1:]; first.Stream != nil {
			pieces := []string{first.Text}
			for ; len(all) > 0 && all[0].Stream != nil && all[0].Stream.Name == first.Stream.Name; all = all[1:] {
				pieces = append(pieces, all[0].Text)
			}
			first.Text = strings.Join(pieces, "")
		}
		joined = append(joined, first)
	}
	return joined
}
