package stdlib

import (
	"math"
	"path/filepath"
	"strings"

	"groundwave/solver"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/measured"
)

// ReadStack reads layered ground, such as an ice core, from a table with the columns thickness_m,
// eps_r and sigma, top layer first. The last row, with no thickness, is the substrate. A column of
// depths, each to the bottom of its layer, may replace the thicknesses.
//
// Like every reader it takes CSV, TSV, blank-separated text or xlsx of up to 32 MiB, the usual other
// names for a column, and units in the header. Where a file is ambiguous it stops, and says what to
// add as a choice: the name of a sheet, a column or a group of columns; a label of rows, such as a
// station's name; or "quantity=heading", with the unit if the file has none: "thickness_cm=Ice".
//
// Example:
//
//	import "os"
//	os.WriteFile("core.csv", []byte("thickness_m,eps_r,sigma\n1,6,1e-4\n2,10,4e-4\n,80,4\n"), 0o666)
//	ReadStack("core.csv")
func ReadStack(path string, choices ...string) Ground {
	return Stack(readCore(path, choices, true)...).Named(fileTitle(path, choices))
}

// ReadLayers is [ReadStack] for a table with no row for the substrate. It returns all the layers as
// one part of a [Stack].
//
// Example:
//
//	import "os"
//	os.WriteFile("ice.csv", []byte("depth_cm,eps_r,sigma_mS_m\n50,5.5,0.1\n100,6.5,0.16\n"), 0o666)
//	Stack(ReadLayers("ice.csv"), Seawater)
func ReadLayers(path string, choices ...string) Ground {
	return joined(layersKind, readCore(path, choices, false)).Named(fileTitle(path, choices))
}

func readCore(path string, choices []string, withSubstrate bool) []Ground {
	rows := must(source(path, choices).Core(withSubstrate, solver.MaxLayers))
	parts := make([]Ground, len(rows))
	for i, row := range rows {
		if parts[i] = (Ground{epsR: row.EpsR, sigma: row.Sigma}); !math.IsInf(row.Thickness, 1) { // the reader has checked and questioned them
			parts[i] = Layer(parts[i], row.Thickness)
		}
	}
	return parts
}

// ReadSurvey reads the thickness of ice along a path, and returns the [Path] with that much of the
// given medium on the given substrate. Each row has a thickness, and either a distance from the
// transmitter, map X and Y, latitude and longitude, a section's length, or its start and end. A
// thickness at a point holds half way to each of its neighbours, and a missing one is bridged, with
// a warning. With a column of the heights of the surface, the result is a [Terrain] over that path.
// For formats and choices see [ReadStack].
//
// Example:
//
//	import "os"
//	os.WriteFile("survey.csv", []byte("distance_km,thickness_m\n0,2.8\n20,3.4\n40,0\n60,1.5\n"), 0o666)
//	ReadSurvey("survey.csv", SeaIce, Seawater)
func ReadSurvey(path string, ice, substrate Ground, choices ...string) Ground {
	if ice.kind() != mediumKind || !substrate.isUniform() {
		refuse("ReadSurvey was given %s on %s; it needs a medium on a medium or stack, such as SeaIce, Seawater", ice.described(), substrate.described())
	}
	survey := must(source(path, choices).Survey(solver.MaxSections))
	sections := make([]Ground, len(survey.Sections))
	for i, row := range survey.Sections {
		ground := substrate
		if row.Thickness > 0 {
			ground = Stack(Layer(ice, row.Thickness), substrate)
		}
		sections[i] = Section(ground, row.Length)
	}
	ground := Path(sections...)
	if survey.Heights != nil {
		ground = Terrain(ground, survey.Distances, survey.Heights)
	}
	return ground.Named(fileTitle(path, choices))
}

// ReadTerrain reads heights along a path, and returns the [Terrain] that lays the given ground over
// them. Each row has a height or elevation, and either a distance from the transmitter, map X and Y,
// or latitude and longitude. For formats and choices see [ReadStack].
//
// Example:
//
//	import "os"
//	os.WriteFile("hill.csv", []byte("distance_km,elevation_m\n0,20\n8,60\n12,340\n17,40\n"), 0o666)
//	ReadTerrain("hill.csv", Land)
func ReadTerrain(path string, ground Ground, choices ...string) Ground {
	relief := must(source(path, choices).Relief())
	return Terrain(ground, relief.Distances, relief.Heights).Named(fileTitle(path, choices))
}

// ReadMedium reads a [Tabulated] material from a table with the columns frequency, eps_r and sigma.
// A resistivity, a loss tangent or ε″ may replace sigma. For formats and choices see [ReadStack].
//
// Example:
//
//	import "os"
//	os.WriteFile("brine.csv", []byte("frequency_kHz,eps_r,sigma\n100,30,2e-4\n1000,9,4e-4\n"), 0o666)
//	ReadMedium("brine.csv")
func ReadMedium(path string, choices ...string) Ground {
	return groundOf(solver.Material{Name: fileTitle(path, choices), Table: must(source(path, choices).Material())})
}

func source(path string, choices []string) measured.Source {
	return measured.Source{Path: host.Locate(path), Choices: choices, Warn: warnOnce}
}

// fileTitle names what was read for a legend: the file without its folder and extension.
func fileTitle(path string, choices []string) string {
	title := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	for _, choice := range choices {
		if !strings.Contains(choice, "=") {
			title += ", " + choice
		}
	}
	return title
}
