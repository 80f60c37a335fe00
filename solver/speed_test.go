package solver

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"
)

func logSpace(from, to float64, n int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = from * math.Pow(to/from, float64(i)/float64(n-1))
	}
	return xs
}

// freshLinks returns links at frequencies from low to high, so that each needs its own set-up.
func freshLinks(low, high, height float64, grounds ...Ground) []Link {
	var links []Link
	for i, freq := range logSpace(low, high, 61) {
		links = append(links, Link{Freq: freq, Ground: grounds[i%len(grounds)], TxHeight: height, RxHeight: height})
	}
	return links
}

var plainGrounds = []Ground{Seawater, Material{EpsR: 15, Sigma: 0.005}, Material{EpsR: 6, Sigma: 0.000333}}

func curves(b *testing.B, links []Link, distances []float64) {
	for _, link := range links {
		if _, err := prepare(b, link).PathLosses(context.Background(), distances); err != nil {
			b.Fatal(err)
		}
	}
}

func timed(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds()
}

// ratio times two pieces of work turn about, and reports the second over the first.
func ratio(b *testing.B, unit string, first, second func()) {
	var below, above float64
	for b.Loop() {
		below += timed(first)
		above += timed(second)
	}
	b.ReportMetric(above/below, unit)
}

func onCores(n int, work func()) func() {
	return func() {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(n))
		work()
	}
}

func BenchmarkCurve(b *testing.B) {
	distances := logSpace(1e3, 2e6, 1000)
	for _, height := range []float64{0, 10, 300} {
		b.Run(fmt.Sprintf("masts=%gm", height), func(b *testing.B) {
			links := freshLinks(1e5, 1e7, height, plainGrounds...)
			for b.Loop() {
				curves(b, links, distances)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(links)*len(distances)), "ns/point")
		})
	}
}

func BenchmarkSinglePoint(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	links, distances := freshLinks(1e5, 1e7, 0, plainGrounds...), logSpace(1e3, 2e6, 1000)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, _, err := links[i%len(links)].PathLoss(distances[random.IntN(len(distances))]); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkTrappedOverUniform(b *testing.B) {
	distances := logSpace(1e3, 2e6, 1000)
	plain, ice := freshLinks(3e5, 3e6, 0, plainGrounds...), freshLinks(3e5, 3e6, 0, iceOnSea(3), iceOnSea(5))
	ratio(b, "trapped/uniform", func() { curves(b, plain, distances) }, func() { curves(b, ice, distances) })
}

func BenchmarkTenTimes(b *testing.B) {
	b.Run("points", func(b *testing.B) {
		links, few, many := freshLinks(1e5, 1e7, 0, plainGrounds...)[:6], logSpace(1e3, 2e6, 1e4), logSpace(1e3, 2e6, 1e5)
		ratio(b, "times", func() { curves(b, links, few) }, func() { curves(b, links, many) })
	})
	b.Run("layers", func(b *testing.B) {
		sliced := func(n int) []Link {
			layers := make([]Layer, n)
			for i := range layers {
				layers[i] = Layer{SeaIce, 3 / float64(n)}
			}
			return []Link{{Freq: 5e5, Ground: Stack{layers, Seawater}}}
		}
		few, many := sliced(1e3), sliced(1e4)
		ratio(b, "times", func() { curves(b, few, []float64{1e5}) }, func() { curves(b, many, []float64{1e5}) })
	})
}

// survey is ice of wandering thickness, in sections of 100 m.
func survey(sections int) Link {
	random := rand.New(rand.NewPCG(3, 4))
	path := make(Path, sections)
	for i := range path {
		path[i] = Section{iceOnSea(2.5 + 1.5*math.Sin(float64(i)/40) + random.Float64()), 100}
	}
	return Link{Freq: 1e6, Ground: path}
}

func BenchmarkSurvey(b *testing.B) {
	for _, sections := range []int{1000, 10000} {
		b.Run(fmt.Sprint("sections=", sections), func(b *testing.B) {
			links, distances := []Link{survey(sections)}, logSpace(1e3, 100*float64(sections), 1000)
			b.ReportAllocs()
			for b.Loop() {
				curves(b, links, distances)
			}
		})
	}
}

func BenchmarkAllCores(b *testing.B) {
	freqs, distances, long := logSpace(1e5, 1e7, 1000), logSpace(1e3, 2e6, 1000), logSpace(1e3, 2e6, 1e6)
	link, medium := Link{Freq: 5e5, Ground: iceOnSea(3)}, logSpace(1e3, 2e6, 2e4)
	for _, job := range []struct {
		name string
		work func()
	}{
		{"curve-of-a-million", func() { curves(b, []Link{link}, long) }},
		{"curve-of-20000", func() { curves(b, freshLinks(1e5, 1e7, 0, link.Ground), medium) }},
		{"survey", func() { curves(b, []Link{survey(1000)}, distances) }},
		{"map", func() {
			if _, _, err := link.LossMap(context.Background(), freqs, distances); err != nil {
				b.Fatal(err)
			}
		}},
	} {
		b.Run(job.name, func(b *testing.B) { ratio(b, "speed-up", job.work, onCores(1, job.work)) })
	}
}

// BenchmarkRadial is one radial of a map: 400 points over 1,500 km of ice from 0 to 4 m thick, in 60 sections.
func BenchmarkRadial(b *testing.B) {
	random := rand.New(rand.NewPCG(7, 8))
	path := make(Path, 60)
	for i := range path {
		path[i] = Section{iceOnSea(4 * random.Float64()), 25e3}
	}
	links, distances := []Link{{Freq: 4e5, Ground: path}}, linSpace(3750, 1.5e6, 400)
	b.ReportAllocs()
	for b.Loop() {
		curves(b, links, distances)
	}
}
