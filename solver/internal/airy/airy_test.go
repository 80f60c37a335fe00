package airy

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/mathext"
)

// gonum's AiryAi is a translation of Amos's algorithm 644.
func TestAgainstAmos(t *testing.T) {
	for size := 0.05; size < 40; size *= 1.06 {
		for angle := -math.Pi; angle < math.Pi; angle += 0.0523 {
			z := cmplx.Rect(size, angle)
			v := Ai(z)
			growth := cmplx.Exp(v.Growth(Value{}, 0))
			f, d := mathext.AiryAi(z), mathext.AiryAiDeriv(z)
			wave := math.Sqrt(1 + size)
			if err := (cmplx.Abs(v.F*growth-f)*wave + cmplx.Abs(v.D*growth-d)) / (cmplx.Abs(f)*wave + cmplx.Abs(d)); !(err < 3e-13) {
				t.Fatalf("Ai(%v) is off by %.2g", z, err)
			}
		}
	}
}

func TestZeros(t *testing.T) {
	for s := 1; s < 200; s++ {
		zero, slopeZero := Zero(s), SlopeZero(s)
		f, d := mathext.AiryAi(complex(-zero, 0)), mathext.AiryAiDeriv(complex(-slopeZero, 0))
		if cmplx.Abs(f) > 1e-10 || cmplx.Abs(d) > 1e-10 || ZerosBelow(slopeZero+1e-6) < s || ZerosBelow(zero) > s+1 {
			t.Errorf("zero %d: Ai(−%v) = %v, Ai′(−%v) = %v", s, zero, f, slopeZero, d)
		}
	}
}
