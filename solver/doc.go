// Package solver computes the ground wave over a smooth, layered, spherical earth.
//
// Describe a [Link], [Link.Prepare] it once, then ask the [Propagation] about any number of distances.
// Quantities are in SI units and the time factor is exp(+iωt). The package does no I/O and is safe for
// concurrent use. What cannot be computed accurately is an error, never a number.
//
// Equation numbers are those of E. J. Kennedy, Ground-Wave Path Loss over Ice-Covered Sea at Frequencies
// Between 0.1 and 10 MHz, NRL Report 9041, 1987, called "the report" here.
package solver
