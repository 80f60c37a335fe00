package chartfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/unit"
)

// choices are what the user has added to the file's name.
type choices struct {
	system  string // "EPSG:3411", or a PROJ string
	unit    string
	missing []float64
	rest    []string // not used yet
}

var epsgCode = pattern(`(?i)^epsg *[:=] *(\d+)$`)

func (c *choices) parse(list []string) error {
	for _, choice := range list {
		choice = strings.TrimSpace(choice)
		if code := epsgCode().FindStringSubmatch(choice); code != nil {
			choice = "EPSG:" + code[1]
		} else if !strings.HasPrefix(choice, "+proj=") {
			c.rest = append(c.rest, choice)
			continue
		}
		if c.system != "" {
			return fmt.Errorf("the choices %q and %q are both projections", c.system, choice)
		}
		c.system = choice
	}
	c.unit, _ = c.take("unit", "units")
	for text, given := c.take("missing"); given; text, given = c.take("missing") {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return fmt.Errorf(`the missing value %q is not a number`, text)
		}
		c.missing = append(c.missing, v)
	}
	return nil
}

// take uses up a choice of the form key=value.
func (c *choices) take(keys ...string) (value string, given bool) {
	for i, choice := range c.rest {
		key, value, found := strings.Cut(choice, "=")
		if found && slices.ContainsFunc(keys, func(k string) bool { return strings.EqualFold(k, strings.TrimSpace(key)) }) {
			c.rest = slices.Delete(c.rest, i, i+1)
			return strings.TrimSpace(value), true
		}
	}
	return "", false
}

// pick returns which of some things, such as variables, is chosen. With no choice it is the only likely one.
func (c *choices) pick(thing string, names []string, likely func(name string) bool) (int, error) {
	find := func(choice string) int {
		if i := slices.Index(names, choice); i >= 0 {
			return i
		}
		return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, choice) })
	}
	if choice, given := c.take(thing); given {
		if i := find(choice); i >= 0 {
			return i, nil
		}
		return 0, fmt.Errorf("it has no %s %q; the choices are %s", thing, choice, listed(names))
	}
	for j, choice := range c.rest {
		if i := find(choice); i >= 0 {
			c.rest = slices.Delete(c.rest, j, j+1)
			return i, nil
		}
	}
	offered := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return likely != nil && !likely(name) })
	if len(offered) == 0 {
		offered = names
	}
	if len(offered) == 1 {
		return slices.Index(names, offered[0]), nil
	}
	if j := slices.IndexFunc(c.rest, func(choice string) bool { return !strings.Contains(choice, "=") }); j >= 0 {
		return 0, fmt.Errorf("it has no %s %q; the choices are %s", thing, c.rest[j], listed(offered))
	}
	return 0, fmt.Errorf("it has %d %ss; add one as a choice: %s", len(offered), thing, listed(offered))
}

// listed quotes some choices, without the middle of a long list.
func listed(choices []string) string {
	const most = 40
	var quoted []string
	for i, choice := range choices {
		if i < most-2 || i >= len(choices)-2 {
			quoted = append(quoted, strconv.Quote(choice))
		} else if i == most-2 {
			quoted = append(quoted, "…")
		}
	}
	return strings.Join(quoted, ", ")
}

// reach uses up the choice of how far a value at a point holds, in metres. It is 0 if there is none.
func (c *choices) reach() (float64, error) {
	text, given := c.take("reach")
	if !given {
		return 0, nil
	}
	digits := strings.TrimRight(text, " abcdefghijklmnopqrstuvwxyzKM")
	v, err := strconv.ParseFloat(digits, 64)
	u, unitErr := unit.Find(text[len(digits):], unit.Length)
	if err != nil || unitErr != nil || !(v > 0) {
		return 0, fmt.Errorf(`the reach is %q; it must be a length, as in "reach=20km"`, text)
	}
	return u.ToSI(v), nil
}
