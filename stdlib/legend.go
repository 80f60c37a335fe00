package stdlib

import (
	"fmt"
	"slices"
	"strings"
)

// sharedTraits returns the traits that are in every list.
func sharedTraits(lists [][]string) []string {
	if len(lists) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(lists[0]), func(trait string) bool {
		return slices.ContainsFunc(lists, func(list []string) bool { return !slices.Contains(list, trait) })
	})
}

func without(traits, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(traits), func(t string) bool { return slices.Contains(unwanted, t) })
}

// namesItself reports whether the curve still has the label that it was made with.
func (c Curve) namesItself() bool { return c.Label != "" && c.Label == joinTraits(c.traits) }

func (c *Curve) setTraits(traits []string) { c.traits, c.Label = traits, joinTraits(traits) }

// legendOf labels each curve with what tells it from the others, and heads the legend with what
// is true of them all, unless the title says it. A label that the user gave is kept whole.
func legendOf(curves []Curve, title string) (heading, labels []string) {
	var (
		lists [][]string
		ys    []string
	)
	for _, c := range curves {
		if c.Label != "" {
			lists = append(lists, c.traits)
		}
		if c.y.Name != "" && !slices.Contains(ys, c.y.Name) {
			ys = append(ys, c.y.Name)
		}
	}
	shared := sharedTraits(lists)
	mixed := len(quantityNames(ys)) > 1
	for _, c := range curves {
		if c.namesItself() && !mixed && len(without(c.traits, shared)) == 0 {
			shared = without(shared, c.traits[:1]) // leave each curve something to be called
		}
	}

	for _, c := range curves {
		label := c.Label
		if c.namesItself() {
			traits := without(c.traits, shared)
			if mixed {
				traits = append([]string{c.y.Name}, traits...)
			}
			label = joinTraits(stated(traits))
		}
		labels = append(labels, label)
	}
	words := func(s string) string { return " " + strings.ReplaceAll(s, ",", "") + " " }
	shared = slices.DeleteFunc(shared, func(trait string) bool { return strings.Contains(words(title), words(trait)) })
	return shared, numberRepeats(labels)
}

// numberRepeats tells equal names apart, as two grounds that differ only in detail may have one name.
func numberRepeats(names []string) []string {
	count, seen := map[string]int{}, map[string]int{}
	for _, name := range names {
		count[name]++
	}
	for i, name := range names {
		if name != "" && count[name] > 1 {
			seen[name]++
			names[i] = fmt.Sprintf("%s #%d", name, seen[name])
		}
	}
	return names
}
