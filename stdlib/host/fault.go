package host

// Fault is the panic with which the vocabulary refuses bad input. A session reports Err at the
// user's line, with no stack trace.
type Fault struct{ Err error }

func (f Fault) Error() string { return f.Err.Error() }
func (f Fault) Unwrap() error { return f.Err }
