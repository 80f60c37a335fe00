package terminal

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"math"
	"slices"
	"strings"

	"golang.org/x/image/draw"
)

// cells is a size on the screen.
type cells struct{ columns, rows int }

// imageProtocol gives the escape sequences for images.
type imageProtocol struct {
	show  func(file []byte, size cells) (string, error) // a PNG
	erase string                                        // every image on the screen, where text does not overwrite them
}

// detectImageProtocol goes by the variables that terminals set, because a query would delay the
// first prompt on those that never answer.
func detectImageProtocol(getenv func(string) string) *imageProtocol {
	kitty, iterm := &imageProtocol{kittyImage, "\x1b_Ga=d,d=A,q=2\x1b\\"}, &imageProtocol{show: itermImage}
	switch getenv("GROUNDWAVE_PLOTS") {
	case "kitty":
		return kitty
	case "iterm2":
		return iterm
	case "text":
		return nil
	}
	name, program := getenv("TERM"), getenv("TERM_PROGRAM")
	anySet := func(variables ...string) bool {
		return slices.ContainsFunc(variables, func(v string) bool { return getenv(v) != "" })
	}
	switch {
	case strings.HasPrefix(name, "screen"), strings.HasPrefix(name, "tmux"):
		return nil // a multiplexer inherits the outer terminal's variables but drops its images
	case name == "xterm-kitty", name == "xterm-ghostty":
		return kitty
	case anySet("TMUX", "TERMINAL_EMULATOR", "INSIDE_EMACS", "VIM_TERMINAL", "NVIM"):
		return nil // nor does the terminal inside an editor show them
	case program == "iTerm.app", program == "WezTerm":
		return iterm
	case program != "", name != "" && !strings.HasPrefix(name, "xterm"),
		anySet("VTE_VERSION", "KONSOLE_VERSION", "XTERM_VERSION", "ALACRITTY_WINDOW_ID"):
		return nil // another terminal, such as VS Code's, has inherited the rest from the one that started it
	case getenv("LC_TERMINAL") == "iTerm2": // which ssh passes on
		return iterm
	case getenv("KITTY_WINDOW_ID") != "":
		return kitty
	}
	return nil
}

// fit returns the cells that a PNG takes, at its own shape, within the room. A cell is aspect times as
// high as it is wide.
func fit(file []byte, room cells, aspect float64) (cells, error) {
	size, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return cells{}, err
	}
	rowsPerColumn := float64(size.Height) / float64(size.Width) / aspect
	rows := max(min(int(float64(room.columns)*rowsPerColumn), room.rows), 1)
	return cells{min(max(int(math.Round(float64(rows)/rowsPerColumn)), 1), room.columns), rows}, nil
}

// kittyImage transmits and displays (a=T) a PNG (f=100) with no reply (q=2), in chunks of at most
// 4096 bytes; m=1 says that another follows. Older versions distort an image that has no rows (r).
func kittyImage(file []byte, size cells) (string, error) {
	const chunk = 4096
	var b strings.Builder
	data := base64.StdEncoding.EncodeToString(file)
	keys := fmt.Sprintf("a=T,f=100,q=2,c=%d,r=%d,", size.columns, size.rows)
	for ; len(data) > chunk; data, keys = data[chunk:], "" {
		fmt.Fprintf(&b, "\x1b_G%sm=1;%s\x1b\\", keys, data[:chunk])
	}
	fmt.Fprintf(&b, "\x1b_G%sm=0;%s\x1b\\", keys, data)
	return b.String(), nil
}

// maxITermSequence is the longest that iTerm2 takes. Only its recent versions can join several.
const maxITermSequence = 1 << 20

// itermImage gives up pixels until the image fits in one sequence.
func itermImage(file []byte, size cells) (string, error) {
	var whole image.Image
	for scale := 1.0; ; {
		sequence := fmt.Sprintf("\x1b]1337;File=inline=1;size=%d;width=%d;height=%d:%s\a",
			len(file), size.columns, size.rows, base64.StdEncoding.EncodeToString(file))
		if len(sequence) <= maxITermSequence {
			return sequence, nil
		}
		if whole == nil {
			var err error
			if whole, err = png.Decode(bytes.NewReader(file)); err != nil {
				return "", err
			}
		}
		scale *= 0.9 * math.Sqrt(maxITermSequence/float64(len(sequence)))
		shrunk := func(pixels int) int { return max(int(scale*float64(pixels)), 1) }
		smaller := image.NewRGBA(image.Rect(0, 0, shrunk(whole.Bounds().Dx()), shrunk(whole.Bounds().Dy())))
		draw.BiLinear.Scale(smaller, smaller.Bounds(), whole, whole.Bounds(), draw.Src, nil)
		var b bytes.Buffer
		if err := png.Encode(&b, smaller); err != nil {
			return "", err
		}
		file = b.Bytes()
	}
}
