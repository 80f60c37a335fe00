package stdlib

import "math"

// Limits on the size of one result, far above what a plot can show.
const (
	maxPoints     = 10_000_000
	maxGridPoints = 25_000_000
)

// checkPoints refuses a curve of n points before anything is allocated for it.
func checkPoints(n int) {
	if n > maxPoints {
		refuse("number of points is %d; at most %d are allowed", n, maxPoints)
	}
}

// checkGridPoints refuses a grid of nx by ny points before anything is allocated for it.
func checkGridPoints(nx, ny int) {
	if float64(nx)*float64(ny) > maxGridPoints {
		refuse("grid has %d × %d points; at most %d in all are allowed", nx, ny, maxGridPoints)
	}
}

// LinSpace returns n evenly spaced values from a to b, both ends included.
// At most 10,000,000 points are allowed.
//
// Example:
//
//	fmt.Println(LinSpace(0, 2*Meter, 5))
func LinSpace(a, b float64, n int) []float64 {
	checkSpace("LinSpace", a, b, n)
	steps := float64(n - 1)
	if math.IsInf((b-a)*steps, 0) {
		return space(a, b, n, func(i float64) float64 { return a*(1-i/steps) + b*(i/steps) })
	}
	// Dividing last gives 0.3 rather than 0.30000000000000004 between round ends.
	return space(a, b, n, func(i float64) float64 { return a + (b-a)*i/steps })
}

// LogSpace returns n values from a to b in a constant ratio, both ends included. The ends are the
// values themselves, not their exponents, and must be positive. A curve over these values is
// plotted on a logarithmic axis. At most 10,000,000 points are allowed.
//
// Example:
//
//	fmt.Println(LogSpace(1*Km, 1000*Km, 4))
func LogSpace(a, b float64, n int) []float64 {
	checkSpace("LogSpace", a, b, n)
	if a <= 0 || b <= 0 {
		refuse("LogSpace ends are %g and %g; both must be above 0 (give the values, not their exponents)", a, b)
	}
	// Between round ends, counting in decades makes each whole decade exact.
	decades, steps := math.Log10(b/a), float64(n-1)
	if whole := math.Round(decades); math.Abs(decades-whole) < 1e-14*math.Abs(whole) {
		decades = whole
	}
	if math.Abs(decades) > 300 {
		return space(a, b, n, func(i float64) float64 { return math.Pow(a, 1-i/steps) * math.Pow(b, i/steps) })
	}
	return space(a, b, n, func(i float64) float64 {
		exponent := decades * i / steps
		if exponent == math.Trunc(exponent) {
			return a * math.Pow10(int(exponent))
		}
		return a * math.Exp(math.Ln10*exponent)
	})
}

func checkSpace(name string, a, b float64, n int) {
	if !finite(a) || !finite(b) {
		refuse("%s ends are %g and %g; both must be finite numbers", name, a, b)
	}
	if n < 2 && (n != 1 || a != b) {
		refuse("%s number of points is %d; it must be at least 2, to include both ends", name, n)
	}
	checkPoints(n)
}

// space returns at(0) … at(n−1), with the ends exactly a and b and nothing rounded past them.
func space(a, b float64, n int, at func(i float64) float64) []float64 {
	xs := make([]float64, n)
	low, high := min(a, b), max(a, b)
	for i := 1; i < n-1; i++ {
		xs[i] = min(max(at(float64(i)), low), high)
	}
	xs[0], xs[n-1] = a, b
	return xs
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
