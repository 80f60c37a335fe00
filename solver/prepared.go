package solver

// Link returns the link that was prepared, with its defaults filled in.
func (p *Propagation) Link() Link { return p.link }
