package chartfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"groundwave/stdlib/internal/geo/gdal"
)

// chooseBand narrows a raster's bands to one: along each further dimension of a NetCDF variable, or else by name.
func (r *reader) chooseBand(info *gdal.Raster) (*gdal.Band, error) {
	bands := slices.Clone(info.Bands)
	if len(bands) == 0 {
		return nil, errors.New("it has no band of numbers")
	}
	if text, given := r.take("band"); given {
		n, err := strconv.Atoi(text)
		if err != nil {
			n = 1 + slices.IndexFunc(bands, func(b gdal.Band) bool { return strings.EqualFold(b.Description, text) })
		}
		if n < 1 || n > len(bands) {
			return nil, fmt.Errorf("it has no band %q; its bands are 1 to %d", text, len(bands))
		}
		return &bands[n-1], nil
	}
	var dimensions []dimension
	for name := range strings.SplitSeq(strings.Trim(info.Metadata[""]["NETCDF_DIM_EXTRA"], "{}"), ",") {
		if name != "" {
			dimensions = append(dimensions, dimension{name, info.Metadata[""][name+"#units"], info.Metadata[""][name+"#calendar"]})
		}
	}
	// A dimension's own name comes first, so that "month=3" goes to a dimension called month before a date.
	for _, d := range dimensions {
		if text, given := r.take(d.name); given {
			kept, err := d.narrow(bands, d.name+"="+text, func(value string) bool { return d.matches(value, text) })
			if bands = kept; err != nil {
				return nil, err
			}
		}
	}
	for _, d := range dimensions {
		var err error
		if bands, err = r.narrowByDate(d, bands); err != nil {
			return nil, err
		}
	}
	for _, d := range dimensions {
		if offered := d.choices(bands); len(offered) > 1 {
			return nil, fmt.Errorf("it has %d values of %s; add one as a choice: %s", len(offered), d.name, listed(offered))
		}
	}
	var names []string
	for _, b := range bands {
		names = append(names, cmp.Or(b.Description, "band="+strconv.Itoa(b.Band)))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		return nil, fmt.Errorf(`it has %d bands; add one as a choice, from "band=1" to "band=%d"`, len(names), len(info.Bands))
	}
	i, err := r.pick("band", names, nil)
	return &bands[i], err
}

// narrowByDate follows choices such as "month=3", "time=2023-03" and "2023-03-15", if the dimension is of dates.
func (r *reader) narrowByDate(d dimension, bands []gdal.Band) (_ []gdal.Band, err error) {
	if _, dated := d.date(d.of(bands[0])); !dated {
		return bands, nil
	}
	for i, choice := range r.rest {
		if isoDate().MatchString(choice) {
			r.rest[i] = "date=" + choice
		}
	}
	if text, given := r.take("date", "time"); given {
		if bands, err = d.narrow(bands, text, func(value string) bool { return d.matches(value, text) }); err != nil {
			return nil, err
		}
	}
	for i, part := range []string{"year", "month", "day", "hour"} {
		if text, given := r.take(part); given {
			n, unread := strconv.Atoi(text)
			bands, err = d.narrow(bands, part+"="+text, func(value string) bool {
				date, _ := d.date(value)
				return unread == nil && date[i] == n
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return bands, nil
}

// dimension is one of a NetCDF variable's, beyond the two of its grid.
type dimension struct{ name, units, calendar string }

// of returns where a band lies along the dimension, as the file has it.
func (d dimension) of(b gdal.Band) string { return b.Metadata[""]["NETCDF_DIM_"+d.name] }

func (d dimension) narrow(bands []gdal.Band, choice string, keep func(value string) bool) ([]gdal.Band, error) {
	kept := slices.DeleteFunc(slices.Clone(bands), func(b gdal.Band) bool { return !keep(d.of(b)) })
	if len(kept) == 0 {
		return nil, fmt.Errorf("it has nothing for %q; the choices are %s", choice, listed(d.choices(bands)))
	}
	return kept, nil
}

func (d dimension) choices(bands []gdal.Band) (list []string) {
	met := map[string]bool{}
	for _, b := range bands {
		label := d.of(b)
		if date, dated := d.date(label); dated {
			label = strings.TrimSuffix(fmt.Sprintf("%04d-%02d-%02dT%02d:%02d", date[0], date[1], date[2], date[3], date[4]), "T00:00")
		}
		if !met[label] {
			met[label], list = true, append(list, d.name+"="+label)
		}
	}
	return list
}

var (
	isoDate   = pattern(`^\d{4}-\d\d?\b`)
	digits    = pattern(`\d+`)
	timeUnits = pattern(`(?i)^\s*(s|min|h|d|mon|y)[a-z]* since (\d+-\d+.*)`)
)

// matches reports whether text is a value of the dimension, or the start of its date.
func (d dimension) matches(value, text string) bool {
	v, vErr := strconv.ParseFloat(value, 64)
	w, wErr := strconv.ParseFloat(text, 64)
	if value == text || vErr == nil && wErr == nil && v == w {
		return true
	}
	date, dated := d.date(value)
	fields := wholeNumbers(text)
	n := min(len(fields), len(date))
	return dated && n > 0 && slices.Equal(fields[:n], date[:n])
}

func wholeNumbers(text string) (list []int) {
	for _, word := range digits().FindAllString(text, -1) {
		n, _ := strconv.Atoi(word)
		list = append(list, n)
	}
	return list
}

// date returns the year, month, day, hour and minute of a value in units such as "days since 1970-01-01".
func (d dimension) date(value string) (date [5]int, dated bool) {
	units := timeUnits().FindStringSubmatch(d.units)
	v, err := strconv.ParseFloat(value, 64)
	if units == nil || err != nil || !(math.Abs(v) < 1e13) {
		return date, false
	}
	epoch := [5]int{0, 1, 1}
	copy(epoch[:], wholeNumbers(units[2]))
	minutes := epoch[3]*60 + epoch[4]
	switch step := strings.ToLower(units[1]); step {
	case "y":
		epoch[1] += int(math.Floor(12 * v))
	case "mon":
		epoch[1] += int(math.Floor(v))
	default:
		minutes += int(math.Round(v * map[string]float64{"s": 1. / 60, "min": 1, "h": 60, "d": 1440}[step]))
	}
	days := int(math.Floor(float64(minutes) / 1440))
	minutes -= 1440 * days
	date[0], date[1], date[2] = later(strings.ToLower(d.calendar), epoch[0], epoch[1], epoch[2], days)
	date[3], date[4] = minutes/60, minutes%60
	return date, true
}

// later returns the date some days after another, in one of the calendars of the CF conventions.
func later(calendar string, year, month, day, days int) (int, int, int) {
	carry := func(n, base int) (whole, rest int) {
		whole = int(math.Floor(float64(n) / float64(base)))
		return whole, n - whole*base
	}
	years, month := carry(month-1, 12)
	year, month = year+years, month+1
	// In a model's calendar every year is like one real year.
	like := map[string]int{"noleap": 2001, "365_day": 2001, "all_leap": 2000, "366_day": 2000}[calendar]
	switch {
	case calendar == "360_day":
		years, rest := carry(30*(month-1)+day-1+days, 360)
		return year + years, rest/30 + 1, rest%30 + 1
	case like != 0:
		dayOf := func(month, day int) int {
			return time.Date(like, time.Month(month), day, 0, 0, 0, 0, time.UTC).YearDay()
		}
		years, rest := carry(dayOf(month, day)-1+days, dayOf(12, 31))
		t := time.Date(like, 1, 1+rest, 0, 0, 0, 0, time.UTC)
		return year + years, int(t.Month()), t.Day()
	case year < 1582 && calendar != "proleptic_gregorian": // the epoch is a Julian date
		early := year
		if month < 3 {
			early--
		}
		days += early/100 - early/400 - 2
	}
	t := time.Date(year, time.Month(month), day+days, 0, 0, 0, 0, time.UTC)
	return t.Year(), int(t.Month()), t.Day()
}
