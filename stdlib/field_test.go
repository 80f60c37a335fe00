package stdlib

import "testing"

func TestAFieldTypedInMillivoltsIsQuestioned(t *testing.T) {
	r := record(t)
	for _, mVm := range []float64{0.002, 0.01, 0.1, 0.5, 1, 282} {
		PowerForField(FromMillivolts(mVm))
	}
	expectWarnings(t, r)
	PowerForField(50)
	expectWarnings(t, r, "takes only 1.11 mW; if you meant mV/m, write PowerForField(FromMillivolts(50))")
}
