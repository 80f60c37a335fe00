package jupyter

import (
	"crypto/rand"
	"fmt"
	"sync"

	"groundwave/repl/internal/outputs"
)

// progressBar is the one display of a cell in which its long computations report, in turn.
type progressBar struct {
	mu sync.Mutex
	id string // "" until it is first shown
}

type displayUpdate struct {
	*outputs.Bundle
	Transient map[string]string `json:"transient"`
}

// progress draws the bar in place. A finished bar is blanked, so that no saved notebook keeps one.
func (e *executor) progress(done, total int) {
	bundle := outputs.Nothing()
	bundle.Data[outputs.Plain] = ""
	if done < total {
		percent := fmt.Sprintf("%.0f%%", 100*float64(done)/float64(total))
		bundle.Data[outputs.Plain] = percent
		bundle.Data[outputs.HTML] = fmt.Sprintf(`<progress value="%d" max="%d" style="width:20em"></progress> %s`, done, total, percent)
	}
	bar := &e.current.Load().bar
	bar.mu.Lock()
	defer bar.mu.Unlock()
	msgType := "update_display_data"
	if bar.id == "" {
		e.capture.Flush()
		msgType, bar.id = outputs.DisplayType, rand.Text()
	}
	e.emit(msgType, displayUpdate{bundle, map[string]string{"display_id": bar.id}})
}
