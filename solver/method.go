package solver

import (
	"fmt"
	"strconv"
)

// Method is a way to compute W. All but Exact are approximations, kept for teaching and comparison.
type Method int

// The methods. ResidueSeries to ReportChoice are the report's own (its Appendix B).
const (
	Exact          Method = iota // accurate everywhere
	ResidueSeries                // Eq. 2 with Link.Roots roots, found by Runge–Kutta and Eq. B6
	PowerSeries                  // Eq. B9, 11 terms
	SmallCurvature               // Eq. B7
	FlatEarth                    // Eq. B8
	ReportChoice                 // the report's choice among its three methods, Fig. B2
	Millington                   // Millington's rule for a Path, as ITU-R P.368 prescribes; W's sign is arbitrary
)

var methodNames = [...]string{
	"exact", "residue series", "power series", "small curvature", "flat earth", "report's choice", "Millington",
}

func (m Method) String() string {
	if m.validate() != nil {
		return "Method(" + strconv.Itoa(int(m)) + ")"
	}
	return methodNames[m]
}

func (m Method) validate() error {
	if m < 0 || int(m) >= len(methodNames) {
		return fmt.Errorf("the method is %d; it must be one of the named methods, Exact to Millington", int(m))
	}
	return nil
}

// isReports reports whether m is one of the report's own methods.
func (m Method) isReports() bool { return m >= ResidueSeries && m <= ReportChoice }
