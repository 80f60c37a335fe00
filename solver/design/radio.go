package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/vacuum"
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

// Monopole is a vertical mast with no top loading, much shorter than a wavelength.
type Monopole struct {
	Height         float64 // m
	LossResistance float64 // of the ground system and tuning coil, Ω
}

// Validate reports the first quantity that is not physical.
func (m Monopole) Validate() error {
	return cmp.Or(
		limit.Within("monopole height", m.Height, 1e-3, solver.MaxHeight, "1 mm to 20 km"),
		limit.Within("loss resistance", m.LossResistance, 0, 1e12, "0 to 1e12 Ω"),
	)
}

// Efficiency returns Rr/(Rr + LossResistance), with the radiation resistance Rr = 40π²(h/λ)² Ω.
func (m Monopole) Efficiency(freq float64) float64 {
	kh := vacuum.Wavenumber(freq) * m.Height
	return 1 / (1 + m.LossResistance/(10*kh*kh))
}

// ShortUpTo returns the frequency at which the mast is λ/8 tall, and Rr is 8 % too low.
func (m Monopole) ShortUpTo() float64 { return vacuum.C / (8 * m.Height) }

// Radio is the equipment at the two ends of a link, and the noise at the receiver. With a Radio, a link's
// Power is what the transmitter delivers, and Power × Efficiency × Antenna(f) is radiated. The receiver
// is limited by external noise, so its own antenna's efficiency cancels.
type Radio struct {
	Bandwidth  float64                    // Hz
	Efficiency float64                    // of the transmitting antenna, as a fraction; 0 for 1
	Antenna    func(freq float64) float64 // an efficiency that depends on frequency; nil for 1
	Noise      func(freq float64) float64 // Fa, dB above kT₀B
}

const (
	thermalNoise = 1.380649e-23 * 290 // kT₀, W/Hz

	// coupling is the received over the radiated power at a path loss of 0 dB, −2.50 dB. A short monopole
	// sends E² = 3η₀P|W|²/4πd², and another collects 3λ²E²/16πη₀, which is 9P|W|²/16(kd)². P.372 refers
	// its Fa to this same receiving antenna.
	coupling = 9.0 / 16
)

// Budget returns the path loss in dB at which the signal equals the noise, so that SNR = Budget − path
// loss. The power is in watts; 0 stands for 1 kW, as in a link.
func (r Radio) Budget(freq, power float64) (float64, error) {
	const fraction = "above 0 and at most 1 (a fraction, not dB or per cent)"
	switch {
	case r.Bandwidth == 0:
		return 0, errors.New("the radio has no bandwidth; set Bandwidth, as in Bandwidth: 100*Hz")
	case r.Noise == nil:
		return 0, errors.New("the radio has no noise level; set Noise to one of P.372's, or to your own Fa(f) in dB")
	}
	efficiency, antenna := cmp.Or(r.Efficiency, 1), 1.0
	if err := cmp.Or(
		solver.Link{Freq: freq, Ground: solver.Seawater, Power: power}.Validate(),
		limit.Within("Bandwidth", r.Bandwidth, limit.Tiny, limit.Huge, "finite and above 0 Hz"),
		limit.Within("Efficiency", efficiency, limit.Tiny, 1, fraction),
	); err != nil {
		return 0, err
	}
	if r.Antenna != nil {
		antenna = r.Antenna(freq)
	}
	fa := r.Noise(freq)
	if err := cmp.Or(
		limit.Within("the Antenna's efficiency", antenna, limit.Tiny, 1, fraction),
		limit.Within("the noise figure Fa", fa, -limit.Huge, limit.Huge, "a finite number of dB"),
	); err != nil {
		return 0, fmt.Errorf("at %.10g Hz: %w", freq, err)
	}
	dB := func(ratio float64) float64 { return 10 * math.Log10(ratio) }
	radiated := dB(cmp.Or(power, solver.DefaultPower)) + dB(efficiency) + dB(antenna)
	return radiated + dB(coupling/thermalNoise) - dB(r.Bandwidth) - fa, nil
}
