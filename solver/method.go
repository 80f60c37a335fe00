package solver

import (
	"context"
	"fmt"
	"strconv"

	"groundwave/solver/internal/maxwell"
)

// Method is a way to compute W. Exact solves Fock's theory and Maxwell does without its approximations; the
// rest are kept for teaching and comparison.
type Method int

// The methods. ResidueSeries to ReportChoice are the report's own (its Appendix B).
const (
	Exact          Method = iota // Fock's theory, converged
	ResidueSeries                // Eq. 2 with Link.Roots roots, found by Runge–Kutta and Eq. B6
	PowerSeries                  // Eq. B9, 11 terms
	SmallCurvature               // Eq. B7
	FlatEarth                    // Eq. B8
	ReportChoice                 // the report's choice among its three methods, Fig. B2
	Millington                   // Millington's rule for a Path, as ITU-R P.368 prescribes; W's sign is arbitrary
	Maxwell                      // Maxwell's equations over uniform ground: no small angle, small Δ or far field
)

// methods has each method's name in a script, and in a sentence.
var methods = [...]struct{ identifier, words string }{
	Exact:          {"Exact", "exact"},
	ResidueSeries:  {"ResidueSeries", "residue series"},
	PowerSeries:    {"PowerSeries", "power series"},
	SmallCurvature: {"SmallCurvature", "small curvature"},
	FlatEarth:      {"FlatEarth", "flat earth"},
	ReportChoice:   {"ReportChoice", "report's choice"},
	Millington:     {"Millington", "Millington"},
	Maxwell:        {"Maxwell", "Maxwell"},
}

func (m Method) identifier() string { return methods[m].identifier }

func (m Method) String() string {
	if m.validate() != nil {
		return "Method(" + strconv.Itoa(int(m)) + ")"
	}
	return methods[m].words
}

func (m Method) validate() error {
	if m < 0 || int(m) >= len(methods) {
		return fmt.Errorf("the method is %d; it must be one of the named methods, Exact to Maxwell", int(m))
	}
	return nil
}

// isReports reports whether m is one of the report's own methods.
func (m Method) isReports() bool { return m >= ResidueSeries && m <= ReportChoice }

// solve sets p's W. The table of pairings has passed the link.
func (m Method) solve(ctx context.Context, p *Propagation) error {
	if m == Maxwell {
		p.w = maxwell.New(p.inWavenumbers(&p.surface.first))
		return nil
	}
	return p.link.Ground.solve(ctx, p)
}
