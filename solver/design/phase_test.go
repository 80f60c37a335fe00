package design

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

func phaseAt(link solver.Link, d float64) float64 {
	return must(Phases(background, must(link.Prepare()), []float64{d}))[0]
}

func TestPhaseAndGroupDelayAgainstTheReference(t *testing.T) {
	for _, row := range reference(t, "phases.csv") {
		v := numbers(row)
		link := solver.Link{Freq: v[0], Ground: onSea(solver.Material{EpsR: v[1], Sigma: v[2]}, v[3])}
		near(t, fmt.Sprint("phase of ", row), phaseAt(link, v[4]), v[5], 1e-6)
		near(t, fmt.Sprint("group delay of ", row), must(GroupDelays(background, link, v[4:5]))[0], v[6], 1e-5*v[6])
	}
}

// The Loran secondary factor (Shudde, NPS55-80-009) is a fit with its own constants, so it checks only
// the sign and the size.
func TestLoranSecondaryFactor(t *testing.T) {
	link := solver.Link{Freq: 100e3, Ground: solver.AverageSea}
	for d, microseconds := range map[float64]float64{200e3: 0.217, 500e3: 0.747, 1000e3: 1.786, 2000e3: 3.921} {
		near(t, "excess delay in µs", 1e6*ExcessDelay(phaseAt(link, d), link.Freq), microseconds, 0.1*microseconds)
	}
}

// bruteTurn adds up the change in phase over many even steps. It declines where they were too few.
func bruteTurn(logW func(float64) complex128, xs []float64) (turn float64, resolved bool) {
	last := imag(logW(xs[0]))
	for _, x := range xs[1:] {
		next := imag(logW(x))
		step := math.Remainder(next-last, 2*math.Pi)
		if math.Abs(step) > 2 {
			return 0, false
		}
		turn, last = turn+step, next
	}
	return turn, true
}

func randomLink(r *rand.Rand, i int) solver.Link {
	link := solver.Link{Freq: logUniform(r, 1e5, 1e7)}
	link.Ground = randomIce(r, link.Freq)
	switch i % 5 {
	case 1:
		link.TxHeight, link.RxHeight = logUniform(r, 1, 100), logUniform(r, 1, 300)
	case 2:
		link.Polarization, link.TxHeight, link.RxHeight = solver.Horizontal, 20*r.Float64(), 20*r.Float64()
	}
	return link
}

func TestPhaseAgreesWithBruteForceInDistance(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	cases, compared := 40**effort, 0
	for i := range cases {
		link := randomLink(r, i)
		p := must(link.Prepare())
		from, to := max(1, link.TxHeight+link.RxHeight), logUniform(r, 1e4, 2e6)
		want, resolved := bruteTurn(func(d float64) complex128 { return must(p.At(d)).LogW }, logSpace(from, to, 20_000))
		if resolved {
			compared++
			near(t, fmt.Sprintf("phase of %+v at %g", link, to), phaseAt(link, to)-phaseAt(link, from), want, 1e-6)
		}
	}
	if compared < cases*8/10 {
		t.Errorf("only %d of %d cases were compared", compared, cases)
	}
}

func TestPhaseAgreesWithBruteForceInFrequency(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	cases, compared := 15**effort, 0
	for i := range cases {
		link, d := randomLink(r, i), logUniform(r, 1e4, 1e6)
		low, high := link.Freq/3, link.Freq*3
		logW := func(freq float64) complex128 { return must(must(tuned(link, freq).Prepare()).At(d)).LogW }
		want, resolved := bruteTurn(logW, logSpace(low, high, 5000))
		if resolved {
			compared++
			got := quiet(PhasesOverFrequency(background, link, []float64{high, link.Freq, low}, d))
			near(t, fmt.Sprintf("phase of %+v at %g", link, d), got[0]-got[2], want, 1e-6)
			near(t, "phase at the link's own frequency", got[1], phaseAt(link, d), 0)
		}
	}
	if compared < cases*7/10 {
		t.Errorf("only %d of %d cases were compared", compared, cases)
	}
}

func randomPath(r *rand.Rand) (link solver.Link, length float64) {
	link.Freq = logUniform(r, 2e5, 5e6)
	path := make(solver.Path, 2+r.IntN(3))
	for i := range path {
		grounds := []solver.Stack{randomIce(r, link.Freq), randomIce(r, link.Freq), {Substrate: solver.Seawater}, {Substrate: solver.Land}}
		path[i] = solver.Section{Ground: grounds[r.IntN(len(grounds))], Length: logUniform(r, 1e3, 2e5)}
		length += path[i].Length
	}
	link.Ground = path
	return link, length
}

func TestPhaseAlongPathsAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 0))
	cases, compared := 10**effort, 0
	for range cases {
		link, d := randomPath(r)
		p := must(link.Prepare())
		ds := logSpace(1, d, 10_000)
		if want, resolved := bruteTurn(func(d float64) complex128 { return must(p.At(d)).LogW }, ds); resolved {
			compared++
			near(t, fmt.Sprintf("phase of %+v", link), phaseAt(link, d)-phaseAt(link, 1), want, 1e-6)
		}
	}
	if compared < cases*7/10 {
		t.Errorf("only %d of %d cases were compared", compared, cases)
	}
}

// The Millington–Pressey phase is that of the rule's own W, without its changes of sign.
func TestMillingtonPhaseIsContinuous(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 0))
	cases, compared := 10**effort, 0
	for range cases {
		link, d := randomPath(r)
		link.Method = solver.Millington
		p := must(link.Prepare())
		if twice, resolved := bruteTurn(func(d float64) complex128 { return 2 * must(p.At(d)).LogW }, logSpace(1, d, 20_000)); resolved {
			compared++
			near(t, fmt.Sprintf("phase of %+v", link), phaseAt(link, d)-phaseAt(link, 1), twice/2, 1e-6)
		}
		phases := quiet(PhasesOverFrequency(background, link, []float64{link.Freq, 1.1 * link.Freq}, d))
		near(t, "phase at the link's own frequency", phases[0], phaseAt(link, d), 1e-9)
		higher := must(must(tuned(link, 1.1*link.Freq).Prepare()).At(d))
		near(t, "phase at another, wrapped", math.Remainder(phases[1]-imag(higher.LogW), math.Pi), 0, 1e-6)
	}
	if compared < cases*7/10 {
		t.Errorf("only %d of %d cases were compared", compared, cases)
	}
}

func TestIdenticalSectionsHaveTheUniformDelays(t *testing.T) {
	const d = 500e3
	uniform, ice := overIce(800e3, 5), onSea(solver.SeaIce, 5)
	split := solver.Link{Freq: uniform.Freq, Ground: solver.Path{{Ground: ice, Length: 70e3}, {Ground: onSea(solver.SeaIce, 5+1e-9)}}}
	near(t, "phase", phaseAt(split, d), phaseAt(uniform, d), 1e-3)
	want := must(GroupDelays(background, uniform, []float64{d}))[0]
	near(t, "group delay", must(GroupDelays(background, split, []float64{d}))[0], want, 1e-3*want)
}

func TestPhaseDoesNotDependOnSampling(t *testing.T) {
	link := overIce(1.5e6, 3)
	ds := logSpace(1, 3e6, 500)
	rand.New(rand.NewPCG(3, 0)).Shuffle(len(ds), func(i, j int) { ds[i], ds[j] = ds[j], ds[i] })
	all := must(Phases(background, must(link.Prepare()), ds))
	for i, d := range ds[:100] {
		near(t, fmt.Sprint("phase at ", d), phaseAt(link, d), all[i], 0)
	}
	freqs := logSpace(1e5, 1e7, 200)
	dense := quiet(PhasesOverFrequency(background, link, freqs, 4e5))
	sparse := quiet(PhasesOverFrequency(background, link, []float64{freqs[190], freqs[30]}, 4e5))
	if want := []float64{dense[190], dense[30]}; !slices.Equal(sparse, want) {
		t.Errorf("two frequencies give %v, and 200 give %v", sparse, want)
	}
}

// Between two thicknesses whose far phases differ by a whole turn lies one at which W is exactly 0
// somewhere. Closing in on it gives ever deeper nulls, and each must be passed on
// the correct side: the phase may flip only once.
func TestPhaseThroughEverDeeperNulls(t *testing.T) {
	const freq, d = 1e6, 2000e3
	phase := func(h float64) float64 { return phaseAt(overIce(freq, h), d) }
	thin, thick := 4.0, 4.0
	for math.Abs(phase(thick)-phase(thin)) < 4 {
		if thin, thick = thick, thick+0.005; thick > 6 {
			t.Fatal("no null crosses the path")
		}
	}
	before := phase(thin)
	for thick-thin > 1e-5 {
		if middle := (thin + thick) / 2; math.Abs(phase(middle)-before) < math.Pi {
			thin = middle
		} else {
			thick = middle
		}
	}
	near(t, "the jump", math.Abs(phase(thick)-phase(thin)), 2*math.Pi, 1e-2)
	// The flip must be at a true zero of W: a narrow gap, 40 dB below the signal 50 km farther on.
	p := must(overIce(freq, thin).Prepare())
	if gaps := must(Cover(background, p, must(p.PathLoss(600e3))+40)).Gaps; len(gaps) != 1 || gaps[0].To-gaps[0].From > 1000 {
		t.Errorf("the gaps are %v; want one deep null", gaps)
	}
}

// High above a good conductor the two rays are plain to see, and the phase stays within a quarter turn
// of the direct one's.
func TestPhaseBetweenRaisedAntennasIsTheDirectRays(t *testing.T) {
	link := solver.Link{Freq: 30e6, Ground: solver.Land, TxHeight: 50, RxHeight: 1000}
	for _, d := range []float64{500, 1100, 5e3, 20e3} {
		near(t, "phase", phaseAt(link, d), -vacuum.Wavenumber(link.Freq)*(950*950/(2*d)+d*1050/(2*solver.DefaultEarthRadius)), math.Pi/2)
	}
}

func TestGroupDelayIsTheSlopeOfThePhase(t *testing.T) {
	link, d := overIce(0, 3), 600e3
	freqs := logSpace(310e3, 490e3, 200)
	phases := quiet(PhasesOverFrequency(background, link, freqs, d))
	delays := quiet(GroupDelaysOverFrequency(background, link, freqs, d))
	turn := 0.0
	for i := 1; i < len(freqs); i++ {
		turn -= math.Pi * (freqs[i] - freqs[i-1]) * (delays[i] + delays[i-1])
	}
	near(t, "the integral of the group delay", turn, phases[len(phases)-1]-phases[0], 1e-4)
}

func TestGroupDelayAtTheEndsOfTheBand(t *testing.T) {
	for _, freqs := range [][]float64{{solver.MinFreq, solver.MinFreq * 1.0001}, {solver.MaxFreq, solver.MaxFreq / 1.0001}} {
		delays := quiet(GroupDelaysOverFrequency(background, solver.Link{Ground: solver.Seawater}, freqs, 1e6))
		near(t, "group delay", delays[0], delays[1], 1e-3*delays[1])
	}
}

func TestPhaseRefusals(t *testing.T) {
	link := overIce(1e6, 3)
	expectErrors(t, map[string]error{
		"distance is NaN":  failure(Phases(background, must(link.Prepare()), []float64{1e3, math.NaN()})),
		"distance is 0.5":  failure(GroupDelays(background, link, []float64{0.5})),
		"no frequency":     failure(GroupDelays(background, overIce(0, 3), []float64{1e3})),
		"frequency is 0.5": quietFailure(PhasesOverFrequency(background, link, []float64{1e6, 0.5}, 1e3)),
	})
}
