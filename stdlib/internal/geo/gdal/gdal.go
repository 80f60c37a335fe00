// Package gdal runs GDAL's programs, for the formats and projections that have no library in Go.
//
// They run without a shell, in a folder of their own, and meet the user's file only under a fixed name.
// A file can name other data sets, some of them remote, so every driver that is not needed is switched
// off, and so is the network.
package gdal

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// errMissing says what to install.
var errMissing = errors.New("GDAL's programs are not on the PATH. Install gdal-bin (Debian, Ubuntu) or gdal (Homebrew, conda-forge, OSGeo4W)")

// MostOutput bounds what a program may print, in bytes.
const MostOutput = 256 << 20

// Desk is a temporary folder in which the programs work.
type Desk struct {
	ctx    context.Context
	folder string
	env    []string
}

var drivers = []string{"GTiff", "netCDF", "GPKG", "ESRI Shapefile", "GeoJSON", "ENVI", "MEM", "Memory"}

// otherDrivers is the list of those to switch off, once it is known.
var otherDrivers atomic.Pointer[string]

// Open makes a desk, which must be closed.
func Open(ctx context.Context) (*Desk, error) {
	if _, err := exec.LookPath("gdalinfo"); err != nil {
		return nil, errMissing
	}
	folder, err := os.MkdirTemp("", "groundwave-")
	if err != nil {
		return nil, err
	}
	const noProxy = "off://" // curl refuses the scheme before it opens a socket
	d := &Desk{ctx, folder, append(os.Environ(),
		"GDAL_HTTP_PROXY="+noProxy, "GDAL_HTTPS_PROXY="+noProxy, "http_proxy="+noProxy, "https_proxy="+noProxy,
		"all_proxy="+noProxy, "no_proxy=", "NO_PROXY=", "CPL_VSIL_CURL_ALLOWED_FILENAME=none", "PROJ_NETWORK=OFF",
		"OSR_USE_NON_DEPRECATED=NO", // or a sphere's EPSG code becomes its successor's on WGS 84
		"GDAL_SKIP=", "OGR_SKIP=", "GDAL_CACHEMAX=64", "CPL_DEBUG=OFF",
	)}
	if otherDrivers.Load() == nil {
		if err := d.listDrivers(); err != nil {
			d.Close()
			return nil, err
		}
	}
	d.Set("GDAL_SKIP", *otherDrivers.Load())
	return d, nil
}

func (d *Desk) listDrivers() error {
	var lists [2][]byte
	var both errgroup.Group
	for i, program := range []string{"gdalinfo", "ogrinfo"} {
		both.Go(func() (err error) {
			lists[i], err = d.run(nil, program, "--formats")
			return err
		})
	}
	if err := both.Wait(); err != nil {
		return err
	}
	var others []string
	for _, line := range regexp.MustCompile(`(?m)^  (\S.*?) -[a-z]`).FindAllSubmatch(slices.Concat(lists[:]...), -1) {
		if name := string(line[1]); !slices.Contains(drivers, name) && !slices.Contains(others, name) {
			others = append(others, name)
		}
	}
	otherDrivers.Store(new(strings.Join(others, ",")))
	return nil
}

// Close removes the folder.
func (d *Desk) Close() { os.RemoveAll(d.folder) }

// Set gives a configuration option to the programs that run from now on.
func (d *Desk) Set(option, value string) { d.env = append(d.env, option+"="+value) }

// Admit puts a file on the desk under a name.
func (d *Desk) Admit(path, name string) error {
	path, err := filepath.EvalSymlinks(path)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	name = filepath.Join(d.folder, name)
	if err != nil || os.Symlink(path, name) == nil {
		return err
	}
	from, err := os.Open(path) // Windows seldom allows a link
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, to.Close())
}

// bounded keeps output up to a size, and stops the program there.
type bounded struct {
	text []byte
	stop func()
}

func (b *bounded) Write(p []byte) (int, error) {
	if len(b.text)+len(p) > MostOutput {
		b.stop()
		return 0, io.ErrShortWrite
	}
	b.text = append(b.text, p...)
	return len(p), nil
}

// failure matches what GDAL says of an error. It reads on past some, and leaves the data out.
const failure = `(?m)^(?:ERROR \d+|FAILURE):\s*(.*)`

func (d *Desk) run(input []byte, program string, args ...string) ([]byte, error) {
	ctx, stop := context.WithCancel(d.ctx)
	defer stop()
	out, complaints := &bounded{stop: stop}, &bounded{stop: stop}
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = d.folder, d.env, bytes.NewReader(input), out, complaints
	err := cmd.Run()
	said := regexp.MustCompile(failure).FindSubmatch(complaints.text)
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return nil, errMissing
	case ctx.Err() != nil:
		return nil, cmp.Or(d.ctx.Err(), fmt.Errorf("it comes to more than %d MiB of text, which is the limit; cut out the part that you need", MostOutput>>20))
	case said != nil && (err != nil || strings.HasPrefix(program, "ogr2") || program == "gdal_translate"):
		return nil, fmt.Errorf("GDAL says: %s", regexp.MustCompile("[`'\"]?chart\\.\\w+['\"]?").ReplaceAll(bytes.TrimSpace(said[1]), []byte("the file")))
	case err != nil:
		return nil, fmt.Errorf("GDAL's %s failed: %w", program, err)
	}
	return out.text, nil
}
