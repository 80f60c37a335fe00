package gdal

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/geo"
)

// Projection returns that of a coordinate system, for the box with corners low and high. The system is
// an EPSG code, a PROJ string or WKT.
func (d *Desk) Projection(system string, low, high geo.Point) (geo.Projection, error) {
	system, err := d.argument(system)
	if err != nil {
		return nil, err
	}
	return geo.Tabulate(d.transform(wgs84, system), d.transform(system, wgs84), low, high)
}

// Places returns the longitude and latitude of points in a coordinate system, or NaN.
func (d *Desk) Places(system string, points []geo.Point) ([]geo.Point, error) {
	system, err := d.argument(system)
	if err != nil {
		return nil, err
	}
	return d.transform(system, wgs84)(points)
}

const wgs84 = "EPSG:4326"

// argument returns how to name a system to a program, which would also take a URL or a file's name for one.
func (d *Desk) argument(system string) (string, error) {
	if strings.HasPrefix(system, "EPSG:") || strings.HasPrefix(system, "+proj=") {
		return system, nil
	}
	if !regexp.MustCompile(wkt).MatchString(system) {
		return "", fmt.Errorf(`its projection, %.40q, is not WKT; give it as a choice, such as "EPSG:32633"`, system)
	}
	return "system.wkt", os.WriteFile(filepath.Join(d.folder, "system.wkt"), []byte(strings.TrimSpace(system)), 0o600)
}

const wkt = `^\s*[A-Z_]+\[`

func (d *Desk) transform(from, to string) geo.Transform {
	return func(points []geo.Point) ([]geo.Point, error) {
		var input []byte
		for _, p := range points {
			input = fmt.Appendln(input, p.X, p.Y)
		}
		text, err := d.run(input, "gdaltransform", "-s_srs", from, "-t_srs", to, "-output_xy")
		if err != nil {
			return nil, err
		}
		var images []geo.Point
		for line := range strings.Lines(string(text)) {
			first, second, _ := strings.Cut(strings.TrimSpace(line), " ")
			x, xErr := strconv.ParseFloat(first, 64)
			y, yErr := strconv.ParseFloat(second, 64)
			if xErr != nil || yErr != nil || math.IsInf(x, 0) || math.IsInf(y, 0) { // "transformation failed."
				x, y = math.NaN(), math.NaN()
			}
			images = append(images, geo.Point{X: x, Y: y})
		}
		if len(images) != len(points) {
			return nil, fmt.Errorf("gdaltransform gave %d of %d points", len(images), len(points))
		}
		return images, nil
	}
}
