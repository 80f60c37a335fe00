package design_test

import (
	"context"
	"fmt"
	"log"

	"groundwave/solver"
	"groundwave/solver/design"
)

func seaIce(thickness float64) solver.Stack {
	return solver.Stack{Layers: []solver.Layer{{Material: solver.SeaIce, Thickness: thickness}}, Substrate: solver.Seawater}
}

// How far do 100 W into a 30 m mast reach over sea ice, at 10 dB of SNR in 100 Hz?
func Example() {
	link := solver.Link{Freq: 500e3, Ground: seaIce(3), Power: 100}
	mast := design.Monopole{Height: 30, LossResistance: 5}
	radio := design.Radio{Bandwidth: 100, Antenna: mast.Efficiency, Noise: design.Rural.Fa}
	budget, err := radio.Budget(link.Freq, link.Power)
	if err != nil {
		log.Fatal(err)
	}
	p, err := link.Prepare()
	if err != nil {
		log.Fatal(err)
	}
	coverage, err := design.Cover(context.Background(), p, budget-10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f km, with %d gaps\n", coverage.Range/1e3, len(coverage.Gaps))
	// Output: 3228 km, with 0 gaps
}

// The losses are synthetic: those over 3.2 m of ice, rounded to 0.1 dB.
func ExampleInvert() {
	data := []design.Observation{
		{Freq: 500e3, Distance: 100e3, PathLoss: 54.2, StdDev: 0.1},
		{Freq: 500e3, Distance: 400e3, PathLoss: 64.4, StdDev: 0.1},
		{Freq: 500e3, Distance: 1000e3, PathLoss: 75.6, StdDev: 0.1},
	}
	fit, err := design.Invert(context.Background(), solver.Link{Ground: seaIce(1)}, data, design.Search{MaxThickness: 10})
	if err != nil {
		log.Fatal(err)
	}
	best := fit.Solutions[0].Thickness
	fmt.Printf("%.2f ± %.2f m\n", best.Value, best.StdErr)
	// Output: 3.20 ± 0.03 m
}
