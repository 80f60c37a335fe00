package chartfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/geo/gdal"
)

// cells fills values from a band as the CF conventions have it: fill values, flags and whatever lies outside the
// valid range are no value, and the rest are scaled.
func (r *reader) cells(values []float64, dataset string, band *gdal.Band) error {
	err := r.desk.Cells(values, dataset, strconv.Itoa(band.Band))
	if err != nil {
		return err
	}
	says := band.Metadata[""]
	stored := storage(band)
	attribute := func(names ...string) (list []float64) {
		for _, name := range names {
			for _, v := range numbers(says[name]) {
				list = append(list, stored(v))
			}
		}
		return list
	}
	fills := append(attribute("_FillValue", "missing_value"), stored(band.NoDataValue.Or(math.NaN())))
	flags, onlyFlags := attribute("flag_values"), true
	for i, v := range values {
		if values[i] = stored(v); slices.Contains(fills, values[i]) {
			values[i] = math.NaN()
		}
		onlyFlags = onlyFlags && (math.IsNaN(values[i]) || slices.Contains(flags, values[i]))
	}
	scale, offset := shortest(band.Scale.Or(1)), shortest(band.Offset.Or(0))
	scaled := scale != 1 || offset != 0
	if onlyFlags && !scaled && (band.Unit == "" || band.Unit == "1") { // a map of classes
		flags = nil
	}

	low, high, bound := math.Inf(-1), math.Inf(1), ""
	if limits := attribute("valid_min"); len(limits) == 1 {
		low, bound = limits[0], "valid_min"
	}
	if limits := attribute("valid_max"); len(limits) == 1 {
		high, bound = limits[0], "valid_max"
	}
	if limits := attribute("valid_range"); len(limits) == 2 {
		low, high, bound = limits[0], limits[1], "valid_range"
	}
	// The range is of the stored numbers, unless those are whole and it is in floating point.
	if bound != "" && scaled && !strings.HasPrefix(band.Type, "Float") {
		unpacked := low != math.Trunc(low) || high != math.Trunc(high)
		if variable, found := strings.CutPrefix(dataset, inNetCDF); found && !unpacked {
			if unpacked, err = r.desk.IsFloat("chart.nc", variable, bound); err != nil {
				return err
			}
		}
		if a, b := (low-offset)/scale, (high-offset)/scale; unpacked {
			low, high = min(a, b)-0.01, max(a, b)+0.01
		}
	}
	parts := math.Round(1 / scale)
	for i, v := range values {
		switch {
		case v < low || v > high || slices.Contains(flags, v):
			values[i] = math.NaN()
		case 1/parts == scale: // 99/100 is 0.99, but 99 × 0.01 may not be
			values[i] = v/parts + offset
		default:
			values[i] = v*scale + offset
		}
	}
	if slices.Contains(band.Mask.Flags, "PER_DATASET") {
		mask := make([]float64, len(values))
		if err := r.desk.Cells(mask, dataset, "mask,"+strconv.Itoa(band.Band)); err != nil {
			return err
		}
		for i := range values {
			if mask[i] == 0 {
				values[i] = math.NaN()
			}
		}
	}
	return nil
}

// storage returns what brings a cell or an attribute to the number that the band's type holds.
func storage(band *gdal.Band) func(float64) float64 {
	wrapped := func(from, span float64) func(float64) float64 {
		return func(v float64) float64 {
			if v == math.Trunc(v) && v >= -span/2 && v < span {
				return v - span*math.Floor((v-from)/span)
			}
			return v
		}
	}
	switch {
	case band.Type == "Float32":
		var last, tidied float64
		return func(v float64) float64 {
			if v != last {
				last, tidied = v, shortest(float64(float32(v)))
			}
			return tidied
		}
	case band.Type == "Byte" && band.Metadata["IMAGE_STRUCTURE"]["PIXELTYPE"] == "SIGNEDBYTE":
		return wrapped(-128, 256)
	case band.Type == "Byte" && band.Metadata[""]["_Unsigned"] != "": // its attributes are signed all the same
		return wrapped(0, 256)
	case strings.HasSuffix(band.Type, "Int16") && strings.EqualFold(band.Metadata[""]["_Unsigned"], "true"):
		return wrapped(0, 65536)
	}
	return func(v float64) float64 { return v }
}

// shortest returns the decimal that a number in single precision stands for: 0.99, not 0.99000001.
func shortest(v float64) float64 {
	if v == math.Trunc(v) || !(math.Abs(float64(float32(v))-v) <= 1e-13*math.Abs(v)) {
		return v
	}
	var digits [32]byte
	v, _ = strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], float64(float32(v)), 'g', -1, 32)), 64)
	return v
}
