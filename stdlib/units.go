package stdlib

// Units turn a number into SI: multiply to give a quantity, divide to read one.
//
// Example:
//
//	fmt.Println(500*KHz, 2500*Meter/Km)
const (
	Hz    = 1.0
	KHz   = 1e3
	MHz   = 1e6
	Meter = 1.0
	Km    = 1e3
)
