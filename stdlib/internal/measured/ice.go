package measured

import (
	"slices"
	"strings"

	"groundwave/solver"
	"groundwave/stdlib/internal/datafile"
	"groundwave/stdlib/internal/datafile/header"
)

// Ice reads one core of sea ice from its salinity and temperature, and returns its sections, top first.
func (s Source) Ice() ([]solver.Layer, error) {
	request := s.request(datafile.Salinity, datafile.Temperature, datafile.Top, datafile.Bottom, datafile.Depth)
	request.Needed, request.KeepRows, request.Extras = datafile.Salinity, true, []*datafile.Quantity{datafile.Thickness, datafile.Length}
	t, err := datafile.Read(s.Path, request)
	if err != nil {
		return nil, err
	}
	if !t.Mentions(datafile.Salinity) && t.Has(datafile.Conductivity) {
		return nil, t.Errorf("the table has a conductivity but no salinity; if it is the ice's own, and not that of melted samples, use ReadLayers")
	}
	salinity, err := t.Find(datafile.Salinity)
	if err != nil {
		return nil, err
	}
	core, err := chooseCore(t, salinity)
	if err != nil {
		return nil, err
	}
	var temperature *datafile.Column
	if t.Has(datafile.Temperature) {
		if temperature, err = t.Find(datafile.Temperature); err != nil {
			return nil, err
		}
	}
	samples, err := readProfile(t, salinity, temperature, core.rows)
	if err != nil {
		return nil, err
	}
	if list := samples.joinedCores(t); list != nil {
		return nil, severalCores(t, list)
	}
	faces, err := samples.faces()
	if err != nil {
		return nil, err
	}

	var warmth profile
	if temperature != nil {
		warmth, err = core.temperatures(t, temperature, salinity)
	} else {
		warmth, err = s.temperaturesElsewhere(request, t)
	}
	if err != nil {
		return nil, err
	}
	if len(samples.samples) > solver.MaxLayers {
		return nil, t.Errorf("the core has %d sections; at most %d layers are allowed", len(samples.samples), solver.MaxLayers)
	}
	layers := make([]solver.Layer, len(samples.samples))
	for i, section := range samples.samples {
		middle := section.middle()
		if samples.points && (temperature == nil || warmth.depths.Index() != samples.depths.Index() || temperature.Missing(section.row)) {
			middle = (faces[i] + faces[i+1]) / 2
		}
		celsius, row := warmth.at(middle)
		if layers[i].Material, err = seaIce(warmth.column, row, celsius, section.value); err != nil {
			return nil, salinity.Errorf(section.row, "%w", err)
		}
		if section.value > 25 {
			salinity.Warnf(section.row, "%.3g g/kg is as salt as sea water or brine, but is taken as the bulk salinity of ice", section.value)
		}
		layers[i].Thickness = between(faces[i], faces[i+1])
	}
	return layers, nil
}

// seaIce brings a measured temperature within the range of the model. Summer ice often reads 0 °C.
func seaIce(temperature *datafile.Column, row int, celsius, salinity float64) (solver.Material, error) {
	if warmest := solver.MeltingPoint(salinity); celsius > warmest && salinity >= 0 && salinity <= 50 {
		temperature.Warnf(row, "%.3g °C is above the melting point of ice of %.3g g/kg; such sections are taken to be at that point, and to conduct as their melt does", celsius, salinity)
		celsius = warmest
	} else if celsius < solver.ColdestIce {
		temperature.Warnf(row, "%.3g °C is below the range of the model of brine; such sections are taken to be at −30 °C", celsius)
		celsius = solver.ColdestIce
	}
	return solver.SeaIceAt(celsius, salinity)
}

// core is the rows of a table that have the same labels.
type core struct {
	labels []string
	rows   []int
	picked bool
}

// labelsOf returns the columns that tell cores apart. Where no other does, the date does.
func labelsOf(t *datafile.Table) []*datafile.Column {
	if labels := t.Labels(); labels != nil {
		return labels
	}
	return t.Keeping(func(c *datafile.Column) bool { return strings.EqualFold(c.Title(), "date") }).Columns
}

// coresWith returns the cores that have a value in a column. A label that is written only on the first
// row of a core holds for the rows below.
func coresWith(t *datafile.Table, c *datafile.Column) (cores []*core) {
	byLabels := map[string]*core{}
	labels := labelsOf(t)
	texts, picked := make([]string, len(labels)), false
	for i := range t.Len() {
		labelled := slices.ContainsFunc(labels, func(label *datafile.Column) bool { return label.Text(i) != "" })
		if labelled {
			for k, label := range labels {
				texts[k] = label.Text(i)
			}
		}
		if picked = picked && !labelled && labels != nil || t.Picked(i); c.Missing(i) {
			continue
		}
		id := strings.Join(texts, "\n")
		if picked {
			id += "\npicked"
		}
		if byLabels[id] == nil {
			byLabels[id] = &core{labels: slices.Clone(texts), picked: picked}
			cores = append(cores, byLabels[id])
		}
		byLabels[id].rows = append(byLabels[id].rows, i)
	}
	return cores
}

// names gives each core the fewest labels that tell it from the others, as a choice would give them.
func names(cores []*core) []string {
	distinct := func(list []string) int { return len(slices.Compact(slices.Sorted(slices.Values(list)))) }
	list := make([]string, len(cores))
	for k := range cores[0].labels {
		alone, longer := make([]string, len(cores)), make([]string, len(cores))
		for i, c := range cores {
			alone[i], longer[i] = c.labels[k], strings.Trim(list[i]+", "+c.labels[k], ", ")
		}
		if distinct(alone) == len(cores) {
			return alone
		}
		if distinct(longer) > distinct(list) {
			list = longer
		}
	}
	return list
}

func onlyPicked(cores []*core) []*core {
	return slices.DeleteFunc(slices.Clone(cores), func(c *core) bool { return !c.picked })
}

// listedCores is the most cores that a message lists.
const listedCores = 100

func chooseCore(t *datafile.Table, salinity *datafile.Column) (*core, error) {
	all := coresWith(t, salinity)
	if all == nil {
		return nil, salinity.Errorf(0, "no row has a salinity")
	}
	picked := onlyPicked(all)
	if len(picked) == 1 {
		return picked[0], nil
	}
	allNames := names(all)
	if len(picked) == 0 {
		return nil, t.Errorf("the chosen rows have no salinity; the cores that have are %s", header.Quoted(allNames, listedCores))
	}
	var list []string
	var forSalinity []int
	for i, c := range all {
		if c.picked {
			list = append(list, allNames[i])
			if slices.ContainsFunc(c.labels, func(label string) bool { return strings.HasPrefix(strings.ToUpper(label), "SAL") }) {
				forSalinity = append(forSalinity, i)
			}
		}
	}
	if len(forSalinity) == 1 && len(picked) < len(all) {
		t.Warnf("of the %d chosen cores, %q is taken, as it was cut for its salinity", len(picked), allNames[forSalinity[0]])
		return all[forSalinity[0]], nil
	}
	return nil, severalCores(t, list)
}

func severalCores(t *datafile.Table, list []string) error {
	return t.Errorf("there are %d cores: %s; choose one by adding its name, such as %q, as the last argument",
		len(list), header.Quoted(list, listedCores), list[0])
}

// temperatures returns the core's own temperatures, or else those of its sister: the core that the user
// chose as well, or the one of the same station.
func (c *core) temperatures(t *datafile.Table, temperature, salinity *datafile.Column) (profile, error) {
	all := coresWith(t, temperature)
	if i := slices.IndexFunc(all, func(o *core) bool { return o.picked && slices.Equal(o.labels, c.labels) }); i >= 0 {
		return readTemperatures(t, temperature, salinity, all[i].rows)
	}
	if all == nil {
		return profile{}, temperature.Errorf(c.rows[0], "no row has a temperature")
	}
	sisters := onlyPicked(all)
	if len(sisters) != 1 {
		sisters = c.sisters(labelsOf(t), all, salinity)
	}
	allNames := names(all)
	if len(sisters) != 1 {
		return profile{}, temperature.Errorf(c.rows[0], "this core has no temperatures, and %d other cores of its station have; "+
			"add the name of one of %s as a further argument", len(sisters), header.Quoted(allNames, listedCores))
	}
	if !sisters[0].picked {
		temperature.Warnf(sisters[0].rows[0], "the core has no temperatures, so those of its sister core %q are used; add that name as a further argument to confirm it",
			allNames[slices.Index(all, sisters[0])])
	}
	return readTemperatures(t, temperature, salinity, sisters[0].rows)
}

// sisters returns the cores of the same station and, where that leaves a choice, of the same event and
// with no salinity of their own.
func (c *core) sisters(labels []*datafile.Column, all []*core, salinity *datafile.Column) []*core {
	where := func(list []*core, test func(*core) bool) []*core {
		return slices.DeleteFunc(slices.Clone(list), func(o *core) bool { return !test(o) })
	}
	related := false
	for k, label := range labels {
		if label.Says("core|coreid|corename|kern") {
			continue
		}
		if same := where(all, func(o *core) bool { return o.labels[k] == c.labels[k] }); len(same) > 0 || !label.Says("event|eventid") {
			all, related = same, true
		}
	}
	if only := where(all, func(o *core) bool { return salinity.Missing(o.rows[0]) }); len(only) > 0 || !related {
		return only
	}
	return all
}

// temperaturesElsewhere looks on the other sheets of a workbook, or in another table of the file.
func (s Source) temperaturesElsewhere(request datafile.Request, own *datafile.Table) (profile, error) {
	request.Needed, request.Lenient = datafile.Temperature, true
	t, err := datafile.Read(s.Path, request)
	if err == nil && !t.Answers() { // the chosen sheet is the salinity's
		request.Choices = slices.DeleteFunc(slices.Clone(s.Choices), func(choice string) bool { return strings.EqualFold(choice, own.Sheet()) })
		t, err = datafile.Read(s.Path, request)
	}
	if err != nil {
		return profile{}, err
	}
	if !t.Answers() && !t.Chose(datafile.Temperature) {
		t = own
	}
	temperature, err := t.Find(datafile.Temperature)
	if err != nil {
		return profile{}, err
	}
	all := coresWith(t, temperature)
	picked := onlyPicked(all)
	switch {
	case all == nil:
		return profile{}, temperature.Errorf(0, "no row has a temperature")
	case len(picked) != 1:
		return profile{}, t.Errorf("cannot tell which temperatures belong to the core; add the name of one of %s as a further argument", header.Quoted(names(all), listedCores))
	case t != own && !slices.ContainsFunc(s.Choices, func(choice string) bool { return strings.EqualFold(choice, t.Sheet()) }):
		temperature.WarnHeadingf("the salinity's table has no temperatures, so these are used")
	}
	return readTemperatures(t, temperature, nil, picked[0].rows)
}

func readTemperatures(t *datafile.Table, temperature, salinity *datafile.Column, rows []int) (profile, error) {
	p, err := readProfile(t, temperature, salinity, rows)
	for _, s := range p.samples {
		if s.value > 3 || s.value < -90 {
			return p, temperature.Errorf(s.row, "%s is no temperature of ice in °C; if the unit is another, give it in the heading, as in temperature_K", temperature.Text(s.row))
		}
	}
	return p, err
}
