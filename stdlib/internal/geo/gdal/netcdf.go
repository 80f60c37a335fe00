package gdal

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Variable is an array of numbers in a NetCDF file.
type Variable struct {
	Name       string   // with the path of its group, if it is in one
	Dimensions []string // each with its path; the last runs fastest
	Unit       string
	Attributes map[string]json.RawMessage
}

// Text returns an attribute that is a string, or "".
func (v *Variable) Text(attribute string) (text string) {
	_ = json.Unmarshal(v.Attributes[attribute], &text)
	return text
}

type group struct {
	Groups map[string]group
	Arrays map[string]struct {
		Datatype   json.RawMessage
		Dimensions []json.RawMessage
		Unit       string
		Attributes map[string]json.RawMessage
	}
}

// Variables lists those of a NetCDF file on the desk, by name.
func (d *Desk) Variables(file string) ([]*Variable, error) {
	var root group
	err := d.ask(&root, "gdalmdiminfo", file)
	return root.variables(""), err
}

func (g group) variables(path string) (list []*Variable) {
	for _, name := range slices.Sorted(maps.Keys(g.Arrays)) {
		a := g.Arrays[name]
		v := &Variable{Name: path + name, Unit: a.Unit, Attributes: a.Attributes}
		for _, text := range a.Dimensions {
			var dimension struct{ Name string } // given by its path, or else described
			if json.Unmarshal(text, &dimension.Name) != nil {
				_ = json.Unmarshal(text, &dimension)
			}
			v.Dimensions = append(v.Dimensions, dimension.Name)
		}
		if datatype := string(a.Datatype); strings.HasPrefix(datatype, `"`) && datatype != `"String"` {
			list = append(list, v)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(g.Groups)) {
		list = append(list, g.Groups[name].variables("/"+strings.TrimPrefix(path, "/")+name+"/")...)
	}
	return list
}

// IsFloat reports whether an attribute of a NetCDF variable is stored in floating point.
func (d *Desk) IsFloat(file, variable, attribute string) (bool, error) {
	var array struct {
		Attributes map[string]struct{ Datatype json.RawMessage }
	}
	err := d.ask(&array, "gdalmdiminfo", "-detailed", "-limit", "2", "-array", "/"+strings.TrimPrefix(variable, "/"), file)
	return strings.Contains(string(array.Attributes[attribute].Datatype), "Float"), err
}

// ask runs a program that answers in JSON.
func (d *Desk) ask(answer any, program string, args ...string) error {
	text, err := d.run(nil, program, args...)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, answer); err != nil {
		return fmt.Errorf("%s's answer is not understood: %w", program, err)
	}
	return nil
}
