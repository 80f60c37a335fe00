package solver

import "testing"

// From 10 km up at 30 MHz the Fresnel zone is far smaller than a section, so only the ground under it counts.
func TestAHighReceiverInSightSeesTheGroundThatReflects(t *testing.T) {
	land := Stack{Substrate: Land}
	link := Link{Freq: 3e7, Ground: Path{{land, 40e3}, {Stack{Substrate: Seawater}, 1}}, RxHeight: 1e4, Atmosphere: StandardAtmosphere}
	got := pointAt(t, link, 80e3).W
	link.Ground = land
	if off := relativeError(got, pointAt(t, link, 80e3).W); !(off < 1e-3) {
		t.Errorf("%.2g from uniform land", off)
	}
}
