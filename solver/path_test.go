package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
)

func section(m Material, length float64) Section { return Section{Stack{Substrate: m}, length} }

func TestPathOfOneGroundIsUniform(t *testing.T) {
	ice := iceOnSea(3)
	path := Path{section(Land, 0), {ice, 5e4}, {ice, 100}, section(Land, 0), {ice, 1}}
	got, want := pointAt(t, Link{Freq: 1e6, Ground: path}, 3e5), pointAt(t, Link{Freq: 1e6, Ground: ice}, 3e5)
	if got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
}

// Millington's trial of 1949 found the field rising for some kilometres beyond the coast.
func TestFieldRecoversFromLandToSea(t *testing.T) {
	const coast = 80e3
	path := Path{section(Land, coast), section(Seawater, 1)}
	for _, method := range []Method{Exact, Millington} {
		link := Link{Freq: 3e6, Ground: path, Method: method}
		ashore, afloat := pointAt(t, link, coast), pointAt(t, link, coast+30e3)
		if gain := afloat.Field - ashore.Field; gain < 8 {
			t.Errorf("%v: the field gains %.1f dB over the sea", method, gain)
		}
	}
}

func TestMillingtonIsTheRuleOfP368(t *testing.T) {
	field := func(m Material, km float64) float64 { return pointAt(t, Link{Freq: 1e6, Ground: m}, km*1e3).Field }
	out := field(Land, 30) - field(Seawater, 30) + field(Seawater, 80) - field(DryGround, 80) + field(DryGround, 100)
	back := field(DryGround, 20) - field(Seawater, 20) + field(Seawater, 70) - field(Land, 70) + field(Land, 100)
	path := Path{section(Land, 30e3), section(Seawater, 50e3), section(DryGround, 5e3)}
	if got := pointAt(t, Link{Freq: 1e6, Ground: path, Method: Millington}, 100e3).Field; math.Abs(got-(out+back)/2) > 1e-9 {
		t.Errorf("%v dB(µV/m), want %v", got, (out+back)/2)
	}
}

// Sections of 100 m and of 1,000 km share a path, over which the field falls by hundreds of decibels.
func TestLongSurveyIsReciprocal(t *testing.T) {
	out := survey(300)
	path := slices.Concat(Path{section(Seawater, 1e6)}, out.Ground.(Path), Path{section(DryGround, 1e6), section(Seawater, 100)})
	reversed := slices.Clone(path)
	slices.Reverse(reversed)
	const d = 2e6 + 301*100
	there := pointAt(t, Link{Freq: 1e7, Ground: path, TxHeight: 30, RxHeight: 2}, d)
	back := pointAt(t, Link{Freq: 1e7, Ground: reversed, TxHeight: 2, RxHeight: 30}, d)
	if err := relativeError(there.W, back.W); err > 1e-5 || there.PathLoss < 400 {
		t.Errorf("%+v one way and %+v the other, %.2g apart", there, back, err)
	}
}

func TestInterruptStopsLongWork(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	calls := 0
	ctx = WithProgress(ctx, func(done, total int) {
		if calls++; done >= 10 {
			cancel()
		}
	})
	if _, err := survey(5000).PrepareContext(ctx); !errors.Is(err, context.Canceled) || calls > 100 {
		t.Errorf("error %v after %d reports", err, calls)
	}
	if _, err := prepare(t, Link{Freq: 1e6, Ground: Seawater}).PathLosses(ctx, []float64{1e3}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled curve: error %v", err)
	}
}
