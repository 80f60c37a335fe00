// Package design answers an engineer's questions about a ground-wave link: its phase and delay, its
// signal-to-noise ratio, range and best frequency, the spread of its loss over uncertain ice, and the
// ground that explains measured losses.
//
// Quantities are in SI units, and levels in dB. Every loss is the path loss of package solver,
// 20 log10(kd/|W|). The package does no I/O. Functions that take a context use all cores, give the same
// result on any number of them, and stop when it is cancelled. A function supplied by the caller is
// called only on the caller's goroutine.
package design
