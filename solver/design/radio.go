package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"groundwave/solver"
)

// Noise is a median noise level of Recommendation ITU-R P.372, Fa = C − D log10(f/MHz) in dB above kT₀B.
type Noise struct{ C, D float64 }

// Man-made and galactic noise, as P.372 gives them from 0.3 MHz up. None includes atmospheric noise,
// which is often the greater at LF and MF.
var (
	City        = Noise{76.8, 27.7}
	Residential = Noise{72.5, 27.7}
	Rural       = Noise{67.2, 27.7}
	QuietRural  = Noise{53.6, 28.6}
	Galactic    = Noise{52.0, 23.0}
)

// Fa returns the noise figure at freq, in dB above kT₀B.
func (n Noise) Fa(freq float64) float64 { return n.C - n.D*math.Log10(freq/1e6) }

// Monopole returns the efficiency Rr/(Rr + loss) against frequency of a vertical mast with no top
// loading, whose radiation resistance is Rr = 40π²(h/λ)² Ω while it is much shorter than a wavelength.
func Monopole(height, lossResistance float64) (func(freq float64) float64, error) {
	if err := cmp.Or(
		within("monopole height", height, 1e-3, solver.MaxHeight, "1 mm to 20 km"),
		within("loss resistance", lossResistance, 0, 1e12, "0 to 1e12 Ω"),
	); err != nil {
		return nil, err
	}
	return func(freq float64) float64 {
		kh := wavenumber(freq) * height
		return 1 / (1 + lossResistance/(10*kh*kh))
	}, nil
}

// Radio is the equipment at the two ends of a link, and the noise at the receiver. With a Radio, a link's
// Power is what the transmitter feeds to its antenna. The receiver is limited by external noise, so its
// antenna's efficiency cancels.
type Radio struct {
	Bandwidth  float64                    // Hz
	Efficiency func(freq float64) float64 // of the transmitting antenna, above 0 and at most 1; nil for 1
	Noise      func(freq float64) float64 // Fa, dB above kT₀B
}

const (
	thermalNoise = 1.380649e-23 * 290 // kT₀, W/Hz

	// coupling is the received over the radiated power at a path loss of 0 dB, −2.50 dB. A short monopole
	// sends E² = 3η₀P|W|²/4πd², and another collects 3λ²E²/16πη₀, which is 9P|W|²/16(kd)². P.372 refers
	// its Fa to this same receiving antenna.
	coupling = 9.0 / 16
)

// Budget returns the path loss in dB at which the link's signal equals the noise, so that
// SNR = Budget − path loss. It depends only on the link's frequency and power.
func (r Radio) Budget(link solver.Link) (float64, error) {
	if err := link.Validate(); err != nil {
		return 0, err
	}
	if r.Bandwidth == 0 {
		return 0, errors.New("the radio has no bandwidth; set Bandwidth, as in Bandwidth: 100*Hz")
	}
	if err := within("Bandwidth", r.Bandwidth, tiny, huge, "finite and above 0 Hz"); err != nil {
		return 0, err
	}
	if r.Noise == nil {
		return 0, errors.New("the radio has no noise level; set Noise to a function that gives Fa in dB")
	}
	efficiency := 1.0
	if r.Efficiency != nil {
		efficiency = r.Efficiency(link.Freq)
	}
	fa := r.Noise(link.Freq)
	if err := cmp.Or(
		within("antenna efficiency", efficiency, tiny, 1, "above 0 and at most 1 (a fraction, not dB or per cent)"),
		within("noise figure Fa", fa, -huge, huge, "a finite number of dB"),
	); err != nil {
		return 0, fmt.Errorf("at %.10g Hz: %w", link.Freq, err)
	}
	dB := func(ratio float64) float64 { return 10 * math.Log10(ratio) }
	power := cmp.Or(link.Power, solver.DefaultPower)
	return dB(power) + dB(efficiency) + dB(coupling/thermalNoise) - dB(r.Bandwidth) - fa, nil
}
