package chartfile

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
)

// checkClassicLength refuses a classic NetCDF file that is shorter than its header says, as after a broken
// download. The NetCDF library would read zeros for the rest.
func (r *reader) checkClassicLength(version byte) error {
	f, err := os.Open(r.path)
	if err != nil {
		return err
	}
	defer f.Close()
	h := classicHeader{in: bufio.NewReader(f), countSize: 4, offsetSize: 8}
	if version == 1 {
		h.offsetSize = 4
	} else if version == 5 {
		h.countSize = 8
	}
	if length := h.fileLength(); h.err != nil || length > float64(r.size) {
		return fmt.Errorf("it is cut short or damaged: its %d bytes are fewer than its header calls for", r.size)
	}
	return nil
}

// classicHeader reads the header of Unidata's "NetCDF Classic Format" and its two 64-bit forms.
type classicHeader struct {
	in                    *bufio.Reader
	countSize, offsetSize int // bytes
	err                   error
}

func (h *classicHeader) number(size int) (n uint64) {
	for range size {
		b, err := h.in.ReadByte()
		n, h.err = n<<8|uint64(b), cmp.Or(h.err, err)
	}
	return n
}

func (h *classicHeader) count() uint64 { return h.number(h.countSize) }

// skip passes over a count, and then that many values, which are padded to four bytes.
func (h *classicHeader) skip(size uint64) {
	_, err := h.in.Discard(int(min(h.count(), 1<<40)*size+3) &^ 3)
	h.err = cmp.Or(h.err, err)
}

// valueSize reads a type, and returns its bytes.
func (h *classicHeader) valueSize() uint64 {
	return [...]uint64{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8}[h.number(4)%12]
}

// list reads a tag and a count, and then the name of each item before it calls rest.
func (h *classicHeader) list(rest func()) {
	h.number(4)
	for n := h.count(); n > 0 && h.err == nil; n-- {
		h.skip(1)
		rest()
	}
}

func (h *classicHeader) fileLength() (length float64) {
	h.number(4)
	records := h.count()
	if records == 1<<(8*h.countSize)-1 { // a stream, whose length gives their number
		records = 0
	}
	var dimensions []uint64
	attribute := func() { h.skip(h.valueSize()) }
	h.list(func() { dimensions = append(dimensions, h.count()) })
	h.list(attribute)
	var firstRecordEnd, recordSize float64
	h.list(func() {
		cells, inRecords := 1.0, false
		for n := h.count(); n > 0 && h.err == nil; n-- {
			if i := h.count(); i < uint64(len(dimensions)) {
				cells, inRecords = cells*float64(max(dimensions[i], 1)), inRecords || dimensions[i] == 0
			}
		}
		h.list(attribute)
		size := cells * float64(h.valueSize())
		h.count()
		if end := float64(h.number(h.offsetSize)) + size; inRecords {
			firstRecordEnd, recordSize = max(firstRecordEnd, end), recordSize+size
		} else {
			length = max(length, end)
		}
	})
	if records > 0 {
		length = max(length, firstRecordEnd+float64(records-1)*recordSize)
	}
	return length
}
