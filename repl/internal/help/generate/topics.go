package main

// topics orders the help, and says which files of package stdlib make up each part of it.
var topics = []struct {
	title string
	files []string
}{
	{"Units", []string{"units"}},
	{"Grounds", []string{"ground", "layers", "medium", "dispersive", "waves", "terrain", "ground_display"}},
	{"Links", []string{"link", "link_curves", "cross_section", "link_display", "atmosphere"}},
	{"Modes and the dimensionless theory", []string{"modes", "dimensionless"}},
	{"Measured data", []string{"read", "read_ice", "read_table"}},
	{"Places, charts and maps", []string{"place", "world", "world_chart", "world_map", "world_draw"}},
	{"Link design", []string{"seawater", "phase", "radio", "coverage", "field", "optimum", "spread"}},
	{"Inversion", []string{"invert"}},
	{"Curves and sweeps", []string{"space", "sweep", "curve", "curve_values", "grid"}},
	{"Plots", []string{"plot", "plot_options", "plot_panels", "plot_save", "draw"}},
	{"Output and parameters", []string{"show", "table", "param"}},
	{"Sliders", []string{"interact"}},
}

// topicOf returns the topic of a file, and the file's place among all those listed.
func topicOf(file string) (title string, rank int) {
	for _, topic := range topics {
		for _, listed := range topic.files {
			if listed == file {
				return topic.title, rank
			}
			rank++
		}
	}
	return "Other", rank
}
