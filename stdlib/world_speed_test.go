package stdlib

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
)

// BenchmarkFieldMap times the Arctic map of 360 radials, turn about with 180,000 points of curves over
// uniform ground. It reports that ratio, and the memory that the process has taken from the system.
func BenchmarkFieldMap(b *testing.B) {
	record(b)
	for _, name := range []string{"synthetic", "NOAA"} {
		b.Run(name, func(b *testing.B) {
			world := World(Land, Seawater).WithIce(arcticIce(b, name), SeaIce)
			ds := LogSpace(1*Km, 2000*Km, 1000)
			var curves, maps time.Duration
			for b.Loop() {
				start := time.Now()
				for range 180 {
					Link{Freq: 100 * KHz * math.Pow(100, rand.Float64()), Ground: Land}.Curve(ds)
				}
				middle := time.Now()
				Link{Freq: 400 * KHz}.FieldMap(world, Place{Lat: 79, Lon: -170}, 1500*Km)
				curves, maps = curves+middle.Sub(start), maps+time.Since(middle)
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(maps.Seconds()/float64(b.N), "s/map")
			b.ReportMetric(float64(maps)/float64(curves), "map/curves")
			b.ReportMetric(float64(memory.Sys)/1e6, "MB")
		})
	}
}

// arcticIce returns NOAA's thickness for March 2023, or random ice in cells of about the same size, 25 km.
func arcticIce(b *testing.B, name string) Chart {
	if name == "NOAA" {
		const path = "../../shared/peers/charts/sit_monthly_mean23.nc"
		if _, err := os.Stat(path); err != nil {
			b.Skip("no real chart: ", err)
		}
		return ReadChart(path, "EPSG:3408", "month=3")
	}
	random := rand.New(rand.NewPCG(1, 2))
	var grid strings.Builder
	grid.WriteString("ncols 240\nnrows 90\nxllcorner -180\nyllcorner 63\ndx 1.5\ndy 0.3\n")
	for range 240 * 90 {
		fmt.Fprintf(&grid, "%.4f\n", 1+2*random.Float64())
	}
	path := b.TempDir() + "/thickness.asc"
	check(os.WriteFile(path, []byte(grid.String()), 0o666))
	return ReadChart(path)
}
