package stdlib

import "testing"

func TestADoubtfulListIsQuestioned(t *testing.T) {
	for text, want := range map[string][]string{
		"10,20,50km":     {"write 10km"},
		"1MHz, 2":        {"write 2MHz"},
		"1,000km":        {"cannot group digits"},
		"1km,2kHz":       {"different kinds"},
		"10km,20km,500m": nil,
		"0,20km":         nil,
		"1,2,3m":         nil,
		"10,20,50":       nil,
	} {
		t.Run(text, func(t *testing.T) {
			r := record(t)
			r.params = map[string]string{"at": text}
			ParamList("at")
			expectWarnings(t, r, want...)
		})
	}
}
