package chart

// Quantity says what the numbers along an axis are.
type Quantity struct {
	Name string // such as "Distance"
	Unit string // the unit that the numbers are in, such as "m"; empty for a pure number
}
