package terminal

import (
	"encoding/base64"
	"fmt"
	"strings"
)

// imageProtocol returns the escape sequence that shows a PNG, scaled to a width in columns.
type imageProtocol func(png []byte, columns int) string

// detectImageProtocol goes by the variables that terminals set, because a query would delay the
// first prompt on those that never answer.
func detectImageProtocol(getenv func(string) string) imageProtocol {
	switch getenv("GROUNDWAVE_PLOTS") {
	case "kitty":
		return kittyImage
	case "iterm2":
		return itermImage
	case "text":
		return nil
	}
	name, program := getenv("TERM"), getenv("TERM_PROGRAM")
	switch {
	case strings.HasPrefix(name, "screen"), strings.HasPrefix(name, "tmux"):
		return nil // a multiplexer inherits the outer terminal's variables but drops its images
	case name == "xterm-kitty", name == "xterm-ghostty":
		return kittyImage
	case getenv("TMUX") != "":
		return nil
	case program == "iTerm.app", program == "WezTerm", getenv("LC_TERMINAL") == "iTerm2":
		return itermImage
	case getenv("KITTY_WINDOW_ID") != "" && program == "":
		return kittyImage
	}
	return nil
}

// kittyImage transmits and displays (a=T) a PNG (f=100) with no reply (q=2), in chunks of at most
// 4096 bytes; m=1 says that another follows.
func kittyImage(png []byte, columns int) string {
	const chunk = 4096
	var b strings.Builder
	data := base64.StdEncoding.EncodeToString(png)
	keys := fmt.Sprintf("a=T,f=100,q=2,c=%d,", columns)
	for ; len(data) > chunk; data, keys = data[chunk:], "" {
		fmt.Fprintf(&b, "\x1b_G%sm=1;%s\x1b\\", keys, data[:chunk])
	}
	fmt.Fprintf(&b, "\x1b_G%sm=0;%s\x1b\\", keys, data)
	return b.String()
}

func itermImage(png []byte, columns int) string {
	return fmt.Sprintf("\x1b]1337;File=inline=1;size=%d;width=%d:%s\a",
		len(png), columns, base64.StdEncoding.EncodeToString(png))
}
