package stdlib

import (
	"fmt"
	"math"

	"groundwave/solver"
	"groundwave/stdlib/host"
)

// FromMillivolts turns a field strength in mV/m into dB(µV/m), the unit of [Link.Field]: 60 + 20 log10(mVm).
//
// Example:
//
//	Link{Freq: 1 * MHz, Ground: WetGround}.RangeAtField(FromMillivolts(0.5))
func FromMillivolts(mVm float64) float64 {
	if mVm <= 0 {
		refuse("the field is %g mV/m; it must be above 0 to have a level in dB", mVm)
	}
	return 60 + 20*math.Log10(mVm)
}

// ToMillivolts turns a field strength in dB(µV/m) into mV/m.
//
// Example:
//
//	fmt.Printf("%.2f mV/m\n", ToMillivolts(Link{Freq: 1 * MHz, Ground: WetGround}.Field(50*Km)))
func ToMillivolts(dBuVm float64) float64 { return math.Pow(10, (dBuVm-60)/20) }

// PowerForField returns the Power, in W, of a transmitter that is given by its field at 1 km in dB(µV/m).
// That is the inverse-distance field of a broadcast licence, which the ground has not yet weakened.
//
// Example:
//
//	station := Link{Freq: 1 * MHz, Ground: Medium(15, 0.006), Power: PowerForField(FromMillivolts(282))}
//	fmt.Printf("%.0f W, %.2f mV/m at 50 km\n", station.Power, ToMillivolts(station.Field(50*Km)))
func PowerForField(dBuVm float64) float64 {
	const weakest, strongest, impossible = 60, 145, 180 // dB(µV/m), from 11 mW, 3.5 MW and 11 GW
	watts := solver.DefaultPower * math.Pow(10, (dBuVm-perfectField())/10)
	hint := fmt.Sprintf("if you meant mV/m, write PowerForField(FromMillivolts(%g))", dBuVm)
	switch {
	case !finite(dBuVm) || watts == 0:
		refuse("the field at 1 km is %g; it must be a finite number of dB(µV/m), such as 109.5 for 1 kW", dBuVm)
	case dBuVm > impossible:
		refuse("no transmitter gives %g dB(µV/m) at 1 km; %s", dBuVm, hint)
	case dBuVm > strongest:
		host.WarnWorst("field too strong", fmt.Sprintf("%g dB(µV/m) at 1 km takes %.3g MW; %s", dBuVm, watts/1e6, hint), dBuVm-strongest)
	case seemsMillivolts(dBuVm, weakest):
		host.WarnWorst("field too weak", fmt.Sprintf("%g dB(µV/m) at 1 km takes only %.3g mW; %s", dBuVm, watts*1e3, hint), weakest-dBuVm)
	}
	return watts
}

// seemsMillivolts reports whether a level under the weakest in common use looks like a number typed in mV/m.
// One from [FromMillivolts] has many digits, or is a multiple of 20.
func seemsMillivolts(dBuVm, weakest float64) bool {
	return dBuVm > 0 && dBuVm < weakest && math.Mod(dBuVm, 20) != 0 && len(fmt.Sprint(dBuVm)) < 8
}

// perfectField is the field of the default power at 1 km over flat, perfectly conducting ground, in dB(µV/m).
func perfectField() float64 {
	point := must(Link{Freq: MHz, Ground: Seawater}.prepared().At(Km))
	return point.Field - 20/math.Ln10*real(point.LogW)
}
