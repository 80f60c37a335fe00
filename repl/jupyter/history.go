package jupyter

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// thisSession is the number of the only session whose history a kernel has.
const thisSession = 1

type historyRequest struct {
	Access  string `json:"hist_access_type"`
	Output  bool   `json:"output"`
	Session int    `json:"session"` // 0 is the current one
	Start   int    `json:"start"`
	Stop    int    `json:"stop"` // excluded; 0 is the end
	N       *int   `json:"n"`
	Pattern string `json:"pattern"`
	Unique  bool   `json:"unique"`
}

type historyReply struct {
	outcome
	History [][3]any `json:"history"` // session, number, and input or [input, output]
}

func (k *kernel) history(r historyRequest) historyReply {
	inputs := k.executor.session.History()
	numbers, err := r.choose(inputs)
	if err != nil {
		return historyReply{outcome: failed(err)}
	}
	reply := historyReply{succeeded, make([][3]any, len(numbers))}
	for i, n := range numbers {
		reply.History[i] = [3]any{thisSession, n, inputs[n-1]}
		if r.Output {
			reply.History[i][2] = [2]any{inputs[n-1], k.executor.results[n]}
		}
	}
	return reply
}

// choose returns the numbers of the cells asked for, in order.
func (r historyRequest) choose(inputs []string) (numbers []int, err error) {
	var wanted func(n int) bool
	switch r.Access {
	case "tail":
		wanted = func(int) bool { return true }
	case "range":
		r.N = nil
		wanted = func(n int) bool {
			return (r.Session == 0 || r.Session == thisSession) && n >= r.Start && (r.Stop == 0 || n < r.Stop)
		}
	case "search":
		glob := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(r.Pattern))
		pattern, err := regexp.Compile("(?s)^" + glob + "$")
		if err != nil {
			return nil, err
		}
		seen := map[string]bool{}
		wanted = func(n int) bool {
			repeated := r.Unique && seen[inputs[n-1]]
			seen[inputs[n-1]] = true
			return !repeated && (r.Pattern == "" || pattern.MatchString(inputs[n-1]))
		}
	default:
		return nil, fmt.Errorf("hist_access_type is %q; it must be range, tail or search", r.Access)
	}
	for n := len(inputs); n > 0 && (r.N == nil || len(numbers) < *r.N); n-- {
		if wanted(n) {
			numbers = append(numbers, n)
		}
	}
	slices.Reverse(numbers)
	return numbers, nil
}
