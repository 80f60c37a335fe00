package quantity

import "testing"

func TestEachQuantityTakesTheUnitThatSuitsIt(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Metres(0.25), "0.25 m"},
		{Metres(599.584916), "599.585 m"},
		{Metres(2e7), "20000 km"},
		{Hertz(50), "50 Hz"},
		{Hertz(5e5), "500 kHz"},
		{Hertz(1.2e6), "1.2 MHz"},
		{Number(1234567.8, 3), "1230000"},
		{Number(1234567.8, -1), "1234567.8"},
		{Number(3e-6, 6), "3e-06"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
