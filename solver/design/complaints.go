package design

import (
	"fmt"
	"slices"

	"groundwave/solver"
)

// merge adds warnings to a list that has one for each topic, the worst.
func merge(list []solver.Warning, more ...solver.Warning) []solver.Warning {
	for _, w := range more {
		switch i := slices.IndexFunc(list, func(old solver.Warning) bool { return old.Topic == w.Topic }); {
		case i < 0:
			list = append(list, w)
		case w.Severity > list[i].Severity:
			list[i] = w
		}
	}
	return list
}

// warning is about one result. Its topic holds the message, since no result is a repeat of another.
func warning(kind, format string, args ...any) solver.Warning {
	message := fmt.Sprintf(format, args...)
	return solver.Warning{Topic: kind + ": " + message, Message: message}
}
