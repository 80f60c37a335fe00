package solver

import (
	"context"
	"errors"

	"groundwave/solver/internal/fock"
)

func (p *Propagation) overStack(s Stack, q complex128) (attenuator, error) {
	y1, y2 := p.heights()
	return fock.New(q, y1, y2), nil
}

func (p *Propagation) alongPath(ctx context.Context, path Path) (attenuator, error) {
	return nil, errors.New("mixed paths are not built yet")
}
