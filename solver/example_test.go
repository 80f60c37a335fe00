package solver_test

import (
	"context"
	"fmt"
	"log"

	"groundwave/solver"
)

var ice = solver.Stack{
	Layers:    []solver.Layer{{Material: solver.SeaIce, Thickness: 3}},
	Substrate: solver.Seawater,
}

func Example() {
	p, err := solver.Link{Freq: 500e3, Ground: ice}.Prepare()
	if err != nil {
		log.Fatal(err)
	}
	point, err := p.At(1000e3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f dB by the %s\n", point.PathLoss, point.Method)
	// Output: 76.15 dB by the converged residue series
}

func ExamplePropagation_PathLosses() {
	p, err := solver.Link{Freq: 100e3, Ground: solver.Seawater}.Prepare()
	if err != nil {
		log.Fatal(err)
	}
	losses, err := p.PathLosses(context.Background(), []float64{1e3, 30e3, 300e3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f dB\n", losses)
	for _, w := range p.Warnings(1e3, 300e3) {
		fmt.Println("warning:", w.Message)
	}
	// Output:
	// [6.428 36.024 57.662] dB
	// warning: a distance of 1 km is less than the wavelength, 2.998 km; the theory leaves out the near field; use Method: Maxwell
}

func ExamplePropagation_Modes() {
	p, err := solver.Link{Freq: 500e3, Ground: ice}.Prepare()
	if err != nil {
		log.Fatal(err)
	}
	modes, err := p.Modes(2)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range modes {
		fmt.Println("trapped:", m.Trapped)
	}
	// Output:
	// trapped: true
	// trapped: false
}

func ExamplePath() {
	path := solver.Path{
		{Ground: solver.Stack{Substrate: solver.Material{EpsR: 15, Sigma: 0.005}}, Length: 101e3},
		{Ground: solver.Stack{Layers: []solver.Layer{{Material: solver.SeaIce, Thickness: 2}}, Substrate: solver.Seawater}},
	}
	p, err := solver.Link{Freq: 500e3, Ground: path}.Prepare()
	if err != nil {
		log.Fatal(err)
	}
	point, err := p.At(362e3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("W = %.4f\n", point.W)
	// Output: W = (-0.4015+0.0850i)
}
