package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
	"groundwave/solver/internal/terrain"
	"groundwave/solver/quantity"
)

// CrossSection returns the field in dB(µV/m) with one row for each height above sea level and one column for
// each distance, and the warnings that apply. The link's own RxHeight is ignored. A cell is NaN under the
// surface, and where the method's theory fails: at steep angles, and within a wavelength of the transmitter.
// It uses all cores.
func (l Link) CrossSection(ctx context.Context, distances, heights []float64) ([][]float64, []Warning, error) {
	l.RxHeight = 0
	c := crossSection{distances: distances, heights: heights}
	if err := cmp.Or(c.setUp(&l), c.lay()); err != nil {
		return nil, nil, err
	}
	if len(c.columns) == 0 {
		return nil, nil, fmt.Errorf("the cross-section is all blank: every point is under the surface, within a wavelength (%s) of the "+
			"transmitter, or at too steep an angle (heights adding up to more than %v of the distance)", quantity.Metres(2*math.Pi/c.k), steepSlope)
	}
	fill := c.fillRows
	if l.Method == Exact && c.surface.parts&(pathPart|terrainPart) != 0 && c.airIsMild() {
		fill = c.march
	}
	if err := fill(ctx); err != nil {
		return nil, nil, err
	}
	return c.fields, c.worst.list(), nil
}

type crossSection struct {
	Propagation
	distances, heights []float64
	fields             [][]float64
	columns            []column // those that are not all blank, nearest first
	worst              worstWarnings
}

// column is the part of a cross-section at one distance.
type column struct {
	index            int
	distance         float64 // m
	surface, ceiling float64 // m above sea level; the theory holds between them
}

func (c *column) holds(height float64) bool { return height >= c.surface && height <= c.ceiling }

// lay checks the distances and heights, makes every cell blank, and finds the columns to fill.
func (c *crossSection) lay() error {
	if err := limit.Count("points", len(c.distances)*len(c.heights), 1, MaxPoints); err != nil {
		return err
	}
	for _, h := range c.heights {
		if err := limit.SampleHeight.Check(h); err != nil {
			return err
		}
		c.fields = append(c.fields, slices.Repeat([]float64{math.NaN()}, len(c.distances)))
	}
	for i, d := range c.distances {
		if err := limit.SampleDistance.Check(d); err != nil {
			return err
		}
		col, nearest := column{index: i, distance: d, ceiling: MaxHeight}, MinDistance
		if c.surface.profile != nil {
			col.surface = c.surface.profile.HeightAt(d)
		}
		if c.link.Method != Maxwell {
			col.ceiling, nearest = col.surface+steepSlope*d-c.link.TxHeight, max(nearest, 2*math.Pi/c.k)
		}
		if d >= nearest && slices.ContainsFunc(c.heights, col.holds) {
			c.columns = append(c.columns, col)
		}
	}
	slices.SortFunc(c.columns, func(a, b column) int { return cmp.Compare(a.distance, b.distance) })
	return nil
}

// airIsMild reports whether the air bends a level ray at most half as much as the earth curves.
func (c *crossSection) airIsMild() bool {
	air := c.link.Atmosphere
	return air.index()*c.link.EarthRadius <= air.ScaleHeight/2
}

// fillRows solves a link for each height.
func (c *crossSection) fillRows(ctx context.Context) error {
	silent := WithProgress(ctx, nil)
	return parallel.For(ctx, len(c.heights), 1, func(j int) error {
		link := c.link
		link.RxHeight = c.heights[j]
		first := slices.IndexFunc(c.columns, func(col column) bool { return col.holds(link.RxHeight) })
		if first < 0 {
			return nil
		}
		p, err := link.PrepareContext(silent)
		if err != nil {
			return err
		}
		for _, col := range c.columns[first:] {
			loss, err := p.PathLoss(col.distance)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			c.fields[j][col.index] = p.fieldAtNoLoss() - loss
		}
		c.warn(p, c.columns[first:])
		return nil
	})
}

// march carries the field at all heights along the way at once.
func (c *crossSection) march(ctx context.Context) error {
	nearest, farthest, yPerM := c.columns[0].distance, c.columns[len(c.columns)-1].distance, c.k/c.nu
	problem := c.marching(c.sections())
	problem.Nearest, problem.Steepest = c.X(nearest), c.nu*steepSlope
	problem.Faint = 3e-4 // a picture needs no more than a hundredth of a decibel
	if air := c.link.Atmosphere; air.Refractivity > 0 {
		problem.Excess, problem.ScaleHeight = 2*air.index()*c.nu*c.nu, yPerM*air.ScaleHeight
	}
	top := slices.Max(c.heights)
	for _, col := range c.columns {
		problem.Y2 = max(problem.Y2, yPerM*(min(top, col.ceiling)-col.surface))
	}
	field, err := terrain.New(ctx, problem.UpTo(c.X(farthest)))
	if err != nil {
		return err
	}
	onSurface, err := c.link.PrepareContext(WithProgress(ctx, nil))
	if err == nil {
		err = onSurface.Reach(ctx, farthest)
	}
	if err != nil {
		return err
	}
	c.warn(onSurface, c.columns)
	const batch = 16 // neighbouring columns share most of their steps
	return parallel.For(ctx, len(c.columns), batch, func(i int) error {
		col := &c.columns[i]
		var rows []int
		var ys []float64
		for j, h := range c.heights {
			if col.holds(h) {
				rows, ys = append(rows, j), append(ys, yPerM*(h-col.surface))
			}
		}
		values, noLoss := make([]fock.Value, len(ys)), c.fieldAtNoLoss()
		if err := field.Column(values, c.X(col.distance), ys); err != nil {
			return c.failure(col.distance, err)
		}
		for n, j := range rows {
			if values[n].Mantissa == 0 {
				c.worst.add([]Warning{{"deep shadow", "part of the cross-section is blank because its shadow is too deep beside the field " +
					"high above it; a grid that does not reach so high will show it", 1}})
				continue
			}
			c.fields[j][col.index] = noLoss - c.loss(col.distance, values[n])
		}
		return nil
	})
}

// warn keeps a link's warnings over some columns.
func (c *crossSection) warn(p *Propagation, columns []column) {
	const rounding = 1 + 1e-12 // of a cell on the very edge of the blank
	c.worst.add(p.Warnings(rounding*columns[0].distance, rounding*columns[len(columns)-1].distance))
}
