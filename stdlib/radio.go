package stdlib

import (
	"fmt"

	"groundwave/solver"
	"groundwave/solver/design"
	"groundwave/stdlib/host"
)

var snrAxis = axis{Name: "Signal-to-noise ratio", Unit: "dB"}

// Radio is what turns a link's loss into a signal-to-noise ratio. Bandwidth and Noise must be set.
// The link's Power is then what the transmitter delivers, and the power radiated is that times
// Efficiency times Antenna(f). The receiver is taken to be limited by external noise, so its own
// antenna's efficiency cancels.
//
// Example:
//
//	link := Link{Freq: 500 * KHz, Ground: Seawater, Power: 100}
//	known := Radio{Bandwidth: 100 * Hz, Efficiency: 0.1, Noise: RuralNoise}
//	mast := Radio{Bandwidth: 100 * Hz, Antenna: Monopole(30*Meter, 5), Noise: func(f float64) float64 { return 80 }}
//	fmt.Printf("%.1f dB, %.1f dB\n", link.SNR(500*Km, known), link.SNR(500*Km, mast))
type Radio struct {
	Bandwidth  float64                    // Hz
	Efficiency float64                    // of the transmitting antenna, as a fraction; 1 unless set
	Antenna    func(freq float64) float64 // an efficiency that depends on frequency, such as Monopole(h, r)
	Noise      func(freq float64) float64 // Fa in dB above kT₀B, such as RuralNoise, or your own
}

// Monopole returns the efficiency against frequency of a vertical mast with no top loading, from its
// height in metres and the loss resistance in ohms of its ground system and tuning coil:
// Rr/(Rr + loss), with Rr = 40π²(h/λ)². It warns where the mast is taller than λ/8, as Rr is then too low.
//
// Example:
//
//	Plot(Sweep(LogSpace(100*KHz, 1*MHz, 50), Monopole(30*Meter, 5)).XAxis("Frequency", "Hz").YAxis("Efficiency", ""))
func Monopole(height, lossResistance float64) func(freq float64) float64 {
	mast := design.Monopole{Height: height, LossResistance: lossResistance}
	check(mast.Validate())
	return func(freq float64) float64 {
		checkFreq(freq)
		if limit := mast.ShortUpTo(); freq > limit {
			host.WarnWorst("tall monopole", fmt.Sprintf("a %s mast is taller than λ/8 above %s; "+
				"there the short-monopole formula understates its efficiency", metresText(height), hertzText(limit)), freq/limit)
		}
		return mast.Efficiency(freq)
	}
}

// CityNoise returns the median man-made noise of ITU-R P.372 in a city at a frequency in Hz,
// Fa = 76.8 − 27.7 log10(f/MHz) dB above kT₀B. Like the other noise levels it leaves out atmospheric
// noise, which is often greater at LF and MF, and is extrapolated below 300 kHz. It warns of each.
//
// Example:
//
//	fmt.Println(CityNoise(1 * MHz))
func CityNoise(freq float64) float64 { return noise(design.City, freq) }

// ResidentialNoise is [CityNoise] for a residential area: Fa = 72.5 − 27.7 log10(f/MHz).
//
// Example:
//
//	fmt.Println(ResidentialNoise(1 * MHz))
func ResidentialNoise(freq float64) float64 { return noise(design.Residential, freq) }

// RuralNoise is [CityNoise] for the countryside: Fa = 67.2 − 27.7 log10(f/MHz).
//
// Example:
//
//	fmt.Println(RuralNoise(1 * MHz))
func RuralNoise(freq float64) float64 { return noise(design.Rural, freq) }

// QuietRuralNoise is [CityNoise] for a site chosen to be quiet: Fa = 53.6 − 28.6 log10(f/MHz).
//
// Example:
//
//	fmt.Println(QuietRuralNoise(1 * MHz))
func QuietRuralNoise(freq float64) float64 { return noise(design.QuietRural, freq) }

// GalacticNoise returns the median galactic noise of ITU-R P.372, Fa = 52.0 − 23.0 log10(f/MHz), with the
// warnings of [CityNoise]. The ionosphere screens it below its critical frequency, a few MHz.
//
// Example:
//
//	fmt.Println(GalacticNoise(10 * MHz))
func GalacticNoise(freq float64) float64 { return noise(design.Galactic, freq) }

func noise(level design.Noise, freq float64) float64 {
	checkFreq(freq)
	if freq < 30*MHz {
		host.Current().Warn("atmospheric noise", "the P.372 noise levels leave out atmospheric noise, "+
			"which is often greater at LF and MF; to include it, give Radio.Noise your own Fa(f)")
	}
	if freq < 300*KHz {
		host.Current().Warn("noise extrapolated", "the P.372 noise levels start at 300 kHz; below that they are extrapolated")
	}
	return level.Fa(freq)
}

func checkFreq(freq float64) { check(solver.Link{Freq: freq, Ground: solver.Seawater}.Validate()) }

// SNR returns the signal-to-noise ratio at distance d, in dB. It is the field of the power radiated,
// less the noise field of ITU-R P.372, Fa + 20 log10(f/MHz) + 10 log10(B/Hz) − 95.5 dB(µV/m).
//
// Example:
//
//	radio := Radio{Bandwidth: 100 * Hz, Antenna: Monopole(30*Meter, 5), Noise: RuralNoise}
//	fmt.Printf("%.1f dB\n", Link{Freq: 500 * KHz, Ground: Seawater, Power: 100}.SNR(1000*Km, radio))
func (l Link) SNR(d float64, radio Radio) float64 { return l.budget(radio) - l.PathLoss(d) }

// SNRCurve returns the signal-to-noise ratio, in dB, at each of the distances.
//
// Example:
//
//	radio := Radio{Bandwidth: 100 * Hz, Efficiency: 0.1, Noise: RuralNoise}
//	Plot(Link{Freq: 500 * KHz, Ground: Seawater}.SNRCurve(LogSpace(10*Km, 3000*Km, 200), radio))
func (l Link) SNRCurve(distances []float64, radio Radio) Curve {
	budget := l.budget(radio)
	_, ys := l.pathLosses(distances)
	for i := range ys {
		ys[i] = budget - ys[i]
	}
	return l.curve(distanceAxis, distances, snrAxis, ys, l.radioTraits(radio)...)
}

// SNRFreqCurve returns the signal-to-noise ratio, in dB, at distance d for each of the frequencies.
// The link's own Freq is not used.
//
// Example:
//
//	radio := Radio{Bandwidth: 100 * Hz, Antenna: Monopole(15*Meter, 5), Noise: RuralNoise}
//	Plot(Link{Ground: Seawater}.SNRFreqCurve(LogSpace(300*KHz, 2*MHz, 100), 800*Km, radio))
func (l Link) SNRFreqCurve(freqs []float64, d float64, radio Radio) Curve {
	ys := l.FreqCurve(freqs, d).Y
	inTurn(len(freqs), func(i int) {
		l.Freq = freqs[i]
		ys[i] = l.budget(radio) - ys[i]
	})
	return l.freqCurve(freqs, d, snrAxis, ys, l.radioTraits(radio)...)
}

// budget is the path loss at which the signal equals the noise.
func (l Link) budget(radio Radio) float64 { return must(design.Radio(radio).Budget(l.Freq, l.Power)) }

func (l Link) radioTraits(radio Radio) []string {
	traits := []string{l.powerText(), hertzText(radio.Bandwidth) + " bandwidth"}
	if radio.Efficiency != 0 {
		traits = append(traits, "efficiency "+shown(radio.Efficiency))
	}
	return traits
}
