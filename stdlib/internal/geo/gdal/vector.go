package gdal

import (
	"regexp"
	"strings"
)

// Layer is one table of shapes.
type Layer struct {
	Name string
	WKT  string // its coordinate system, or "" if it names none
}

const layerSystem = `(?m)^Layer SRS WKT:\n([A-Z]+\[.*(?:\n .*)*)`

// Layers lists those of a file on the desk that have shapes.
func (d *Desk) Layers(file string) ([]Layer, error) {
	text, err := d.run(nil, "ogrinfo", "-ro", "-so", "-al", "-nomd", file)
	if err != nil {
		return nil, err
	}
	var layers []Layer
	for _, report := range strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\nLayer name: ")[1:] {
		name, rest, _ := strings.Cut(report, "\n")
		if strings.HasPrefix(rest, "Geometry: None") {
			continue
		}
		layer := Layer{Name: name}
		// A GeoPackage has "Undefined geographic SRS" and the like in place of none.
		if found := regexp.MustCompile(layerSystem).FindStringSubmatch(rest); found != nil && !strings.Contains(found[1], `CRS["Undefined `) {
			layer.WKT = found[1]
		}
		layers = append(layers, layer)
	}
	return layers, nil
}

// Features returns a layer as GeoJSON in its own coordinates. The layer may be "" if it is the only one.
func (d *Desk) Features(file, layer string) ([]byte, error) {
	args := []string{"-f", "GeoJSON", "-nlt", "CONVERT_TO_LINEAR", "-dim", "XY", "-lco", "COORDINATE_PRECISION=8", "/vsistdout/", file}
	if layer != "" { // as an argument of its own, a layer's name could be a flag
		args = append(args, "-sql", `SELECT * FROM "`+strings.ReplaceAll(layer, `"`, `""`)+`"`)
	}
	return d.run(nil, "ogr2ogr", args...)
}
