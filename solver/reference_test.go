package solver

import (
	"math"
	"os"
	"testing"
)

// The tables in testdata come from testdata/fock.py, which works to 28 digits by other methods.
// Each test logs its worst error, which docs/validation.md quotes.

// worst tracks the greatest error in a table against its tolerance.
type worst struct {
	t                  *testing.T
	tolerance, largest float64
	count              int
}

func within(t *testing.T, tolerance float64) *worst {
	w := &worst{t: t, tolerance: tolerance}
	t.Cleanup(func() { t.Logf("%d cases, worst error %.2g, tolerance %g", w.count, w.largest, tolerance) })
	return w
}

func (w *worst) check(r row, err float64) {
	w.t.Helper()
	w.count++
	w.largest = max(w.largest, math.Abs(err))
	if !(math.Abs(err) <= w.tolerance) {
		w.t.Errorf("error %.3g in %v", err, r.cells)
	}
}

func TestAttenuationTables(t *testing.T) {
	for _, name := range []string{"attenuation.csv", "attenuation-hard.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-8)
			for _, r := range readTable(t, "testdata/"+name) {
				w, err := Attenuation(r.number("x"), r.complex("q"), r.number("y1"), r.number("y2"))
				if err != nil {
					t.Errorf("%v: %v", r.cells, err)
				}
				errors.check(r, relativeError(w, r.complex("w")))
			}
		})
	}
}

func TestLinksTable(t *testing.T) {
	errors := within(t, 1e-7)
	for _, r := range readTable(t, "testdata/links.csv") {
		link := r.link()
		link.TxHeight, link.RxHeight = r.number("tx_height_m"), r.number("rx_height_m")
		if r.cells["polarization"] == "H" {
			link.Polarization = Horizontal
		}
		point := pointAt(t, link, r.number("distance_m"))
		errors.check(r, relativeError(point.W, r.complex("w")))
		if want := r.number("path_loss_db"); math.Abs(point.PathLoss-want) > 1e-6 {
			t.Errorf("path loss %.6f dB in %v", point.PathLoss, r.cells)
		}
	}
}

func TestReportTable(t *testing.T) {
	errors := within(t, 0.001)
	for _, r := range readTable(t, "testdata/report.csv") {
		errors.check(r, pointAt(t, r.link(), r.number("distance_m")).PathLoss-r.number("path_loss_db"))
	}
}

func TestIteratedTable(t *testing.T) {
	errors := within(t, 0.001)
	for _, r := range readTable(t, "testdata/iterated.csv") {
		link := r.link()
		errors.check(r, pointAt(t, link, r.number("distance_m")).PathLoss-r.number("grazing_loss_db"))
		link.Iterate = true
		errors.check(r, pointAt(t, link, r.number("distance_m")).PathLoss-r.number("iterated_loss_db"))
	}
}

// peerTable reads another program's validation file, which is not ours to ship.
func peerTable(t *testing.T, name string) []row {
	path := "../../shared/peers/" + name
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent; docs/validation.md says where it comes from", path)
	}
	return readTable(t, path)
}

func (r row) peerPoint() Point {
	radius, err := EffectiveRadius(r.number("N_s"))
	if err != nil {
		r.t.Fatal(err)
	}
	link := Link{
		Freq: r.number("f__mhz") * 1e6, Ground: Material{EpsR: r.number("epsilon"), Sigma: r.number("sigma")},
		TxHeight: r.number("h_tx__meter"), RxHeight: r.number("h_rx__meter"),
		EarthRadius: radius, Power: r.number("P_tx__watt"),
	}
	if r.number("pol") == 0 {
		link.Polarization = Horizontal
	}
	return pointAt(r.t, link, r.number("d__km")*1e3)
}

// Ivica Stevanovic's validation file for ITU-R P.368-10, made with NTIA's LFMF.
func TestP368Validation(t *testing.T) {
	rows := peerTable(t, "ValidationExampleLFMFSmoothEarth.csv")
	errors := within(t, 0.025)
	for _, r := range rows {
		point := r.peerPoint()
		errors.check(r, max(math.Abs(point.BasicLoss-r.number("A_btl__db")), math.Abs(point.Field-r.number("E_dBuVm"))))
	}
}

// NTIA's own examples, printed to 0.1 dB.
func TestLFMFExamples(t *testing.T) {
	rows := peerTable(t, "LFMF_Examples.csv")
	errors := within(t, 0.05+0.025)
	for _, r := range rows {
		if r.number("rtn") == 0 {
			point := r.peerPoint()
			errors.check(r, max(math.Abs(point.BasicLoss-r.number("A_btl__db")), math.Abs(point.Field-r.number("E_dBuVm"))))
		}
	}
}

func TestMixedTables(t *testing.T) {
	for _, name := range []string{"mixed.csv", "mixed-short.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-3)
			for _, r := range readTable(t, "testdata/"+name) {
				path, length := r.path()
				errors.check(r, relativeError(pointAt(t, Link{Freq: r.number("freq_hz"), Ground: path}, length).W, r.complex("w")))
			}
		})
	}
}
