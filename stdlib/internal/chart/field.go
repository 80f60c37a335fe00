package chart

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
	"sort"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func (f *Figure) isHeatMap() bool { return f.Field != nil && f.Field.Regions == nil }

func (f *Field) tint(region int) color.RGBA {
	return regionTints.at(float64(region) / float64(max(len(f.Regions)-1, 1)))
}

// between places a pixel between two samples of an axis.
type between struct {
	before, after int     // indices of the samples; -1 if the pixel is beyond them all
	weight        float64 // of the one after
}

func (b between) nearest() int {
	if b.weight < 0.5 {
		return b.before
	}
	return b.after
}

// ordered returns the indices of the samples in their order along an axis, and the place of each sample.
func ordered(s scale, samples []float64) (order []int, places []float64) {
	places = make([]float64, len(samples))
	for i, v := range samples {
		if places[i] = s.place(v); s.holds(v) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(places[i], places[j]) })
	return order, places
}

// locate places each of n pixels along an axis among the samples.
func locate(s scale, samples []float64, n int) []between {
	order, places := ordered(s, samples)
	pixels := make([]between, n)
	for p := range pixels {
		u := (float64(p) + 0.5) / float64(n)
		k := sort.Search(len(order), func(k int) bool { return places[order[k]] > u })
		switch {
		case len(order) == 1:
			pixels[p] = between{order[0], order[0], 0}
		case k == 0 || k == len(order):
			pixels[p] = between{-1, -1, 0}
		default:
			i, j := order[k-1], order[k]
			pixels[p] = between{i, j, (u - places[i]) / (places[j] - places[i])}
		}
	}
	return pixels
}

// blank is the index of a pixel that has no value.
const blank = -1

// heatLevels is the number of colours in a heat map.
const heatLevels = 255

// raster gives each pixel, top row first, the index of its colour: a region, a level of the heat
// map, or blank.
func (f *Figure) raster(frame frame, width, height int) (pixels [][]int16, colours []color.RGBA) {
	field := f.Field
	index := field.region
	if f.isHeatMap() {
		z := f.colourScale()
		index = func(x, y between) int {
			v := field.value(x, y)
			if !z.holds(v) {
				return blank
			}
			return int(math.Round(min(max(z.place(v), 0), 1) * (heatLevels - 1)))
		}
		for i := range heatLevels {
			colours = append(colours, viridis.at(float64(i)/(heatLevels-1)))
		}
	}
	for i := range field.Regions {
		colours = append(colours, field.tint(i))
	}

	xs := locate(frame.x, field.X, width)
	for _, y := range slices.Backward(locate(frame.y, field.Y, height)) {
		f.stopIfInterrupted()
		row := make([]int16, width)
		for i, x := range xs {
			if row[i] = blank; x.before >= 0 && y.before >= 0 {
				row[i] = int16(index(x, y))
			}
		}
		pixels = append(pixels, row)
	}
	return pixels, colours
}

// value is the nearest sample, so that no value is invented, unless the field is smooth.
func (f *Field) value(x, y between) float64 {
	if f.Smooth {
		along := func(row []float64) float64 { return row[x.before] + x.weight*(row[x.after]-row[x.before]) }
		below, above := along(f.Z[y.before]), along(f.Z[y.after])
		if v := below + y.weight*(above-below); finite(v) {
			return v
		}
	}
	return f.Z[y.nearest()][x.nearest()]
}

// region lets the four samples round a pixel vote by their nearness, which smooths the borders.
func (f *Field) region(x, y between) int {
	values := [4]float64{f.Z[y.before][x.before], f.Z[y.before][x.after], f.Z[y.after][x.before], f.Z[y.after][x.after]}
	weights := [4]float64{(1 - y.weight) * (1 - x.weight), (1 - y.weight) * x.weight, y.weight * (1 - x.weight), y.weight * x.weight}
	var regions [4]int
	for i, v := range values {
		if regions[i] = blank; v >= 0 && v < float64(len(f.Regions)) {
			regions[i] = int(v)
		}
	}
	winner, most := blank, 0.0
	for _, candidate := range regions {
		votes := 0.0
		for i, region := range regions {
			if region == candidate {
				votes += weights[i]
			}
		}
		if votes > most {
			winner, most = candidate, votes
		}
	}
	return winner
}

// drawField draws the field as one image, so that a file's size does not grow with the grid's.
func (f *Figure) drawField(c draw.Canvas, frame frame) {
	const longestSide = 3000 // pixels
	size := c.Size()
	perPoint := min(vg.Length(f.DPI)/vg.Inch, longestSide/max(size.X, size.Y))
	width, height := max(int(size.X*perPoint), 1), max(int(size.Y*perPoint), 1)
	pixels, colours := f.raster(frame, width, height)

	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for y, row := range pixels {
		for x, index := range row {
			colour := rgb(0xffffff)
			if !f.isHeatMap() && onBorder(pixels, x, y) {
				colour = rgb(0x303030)
			} else if index != blank {
				colour = colours[index]
			}
			picture.SetRGBA(x, y, colour)
		}
	}
	c.DrawImage(c.Rectangle, picture)

	for region, heart := range hearts(pixels, len(f.Field.Regions)) {
		name, _, _ := strings.Cut(printable(f.Field.Regions[region]), ":")
		style := f.textStyle(labelSize)
		if room := 2 * vg.Length(heart.depth) / perPoint; room > max(style.Width(name)*0.7, style.Font.Size) {
			at := point{float64(heart.x) / float64(width), 1 - float64(heart.y)/float64(height)}
			put(c, style, text.XCenter, onCanvas(c, at)[0], name)
		}
	}
}

// onBorder says whether a pixel has a neighbour of another region.
func onBorder(pixels [][]int16, x, y int) bool {
	row, v := pixels[y], pixels[y][x]
	return v != row[max(x-1, 0)] || v != row[min(x+1, len(row)-1)] ||
		v != pixels[max(y-1, 0)][x] || v != pixels[min(y+1, len(pixels)-1)][x]
}

// heart is the middle of the pixels of a region that lie deepest inside it.
type heart struct{ x, y, depth int }

// hearts finds the heart of each region by a two-pass chessboard distance transform.
func hearts(pixels [][]int16, regions int) []heart {
	if regions == 0 {
		return nil
	}
	height, width := len(pixels), len(pixels[0])
	depths := make([]int16, width*height)
	for y := 1; y < height-1; y++ {
		for x := 1; x < width-1; x++ {
			if i := y*width + x; !onBorder(pixels, x, y) {
				depths[i] = 1 + min(depths[i-1], depths[i-width-1], depths[i-width], depths[i-width+1])
			}
		}
	}
	deepest := make([][]heart, regions)
	for y := height - 2; y > 0; y-- {
		for x := width - 2; x > 0; x-- {
			i := y*width + x
			depths[i] = min(depths[i], 1+min(depths[i+1], depths[i+width+1], depths[i+width], depths[i+width-1]))
			region, here := pixels[y][x], heart{x, y, int(depths[i])}
			if region == blank {
				continue
			}
			if ties := deepest[region]; len(ties) == 0 || here.depth > ties[0].depth {
				deepest[region] = append(ties[:0], here)
			} else if here.depth == ties[0].depth {
				deepest[region] = append(ties, here)
			}
		}
	}
	found := make([]heart, regions)
	for region, ties := range deepest {
		if len(ties) > 0 {
			found[region] = ties[len(ties)/2]
		}
	}
	return found
}
