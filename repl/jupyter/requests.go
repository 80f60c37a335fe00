package jupyter

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"groundwave/repl/internal/kernelspec"
	"groundwave/repl/internal/outputs"
	"groundwave/repl/jupyter/internal/wire"
)

// empty is an empty JSON object.
type empty struct{}

type infoReply struct {
	outcome
	Protocol       string            `json:"protocol_version"`
	Implementation string            `json:"implementation"`
	Version        string            `json:"implementation_version"`
	Language       map[string]string `json:"language_info"`
	Banner         string            `json:"banner"`
	HelpLinks      []empty           `json:"help_links"`
}

func (k *kernel) info(empty) infoReply {
	return infoReply{
		outcome: succeeded, Protocol: wire.Version, Implementation: kernelspec.Name, Version: k.version,
		Language: kernelspec.LanguageInfo(), HelpLinks: []empty{},
		Banner: "groundwave " + k.version + ": ground-wave propagation in Go. Type %help for help.",
	}
}

func (k *kernel) interrupt(empty) outcome {
	k.family.Interrupt()
	return succeeded
}

// shutdown ends the process in either case: on a restart it is the client that starts the next.
func (k *kernel) shutdown(m wire.Message) (any, error) {
	var reply struct {
		outcome
		Restart bool `json:"restart"`
	}
	if err := json.Unmarshal(m.Content, &reply); err != nil {
		return nil, err
	}
	reply.outcome = succeeded
	k.publish(m, "shutdown_reply", reply)
	k.stop()
	return reply, nil
}

// codeRequest is a question about code. The cursor counts code points.
type codeRequest struct {
	Code   string `json:"code"`
	Cursor *int   `json:"cursor_pos"`
}

// offset is the cursor in bytes, or the end of the code if there is none.
func (r codeRequest) offset() int {
	passed := 0
	for offset := range r.Code {
		if r.Cursor != nil && passed >= *r.Cursor {
			return offset
		}
		passed++
	}
	return len(r.Code)
}

type completeReply struct {
	outcome
	Matches  []string `json:"matches"`
	Start    int      `json:"cursor_start"`
	End      int      `json:"cursor_end"`
	Metadata empty    `json:"metadata"`
}

func (k *kernel) complete(r codeRequest) completeReply {
	c := k.executor.session.Complete(r.Code, r.offset())
	return completeReply{
		outcome: succeeded, Matches: append([]string{}, c.Matches...),
		Start: utf8.RuneCountInString(r.Code[:c.Start]), End: utf8.RuneCountInString(r.Code[:c.End]),
	}
}

type inspectReply struct {
	outcome
	Found    bool              `json:"found"`
	Data     map[string]string `json:"data"`
	Metadata empty             `json:"metadata"`
}

func (k *kernel) inspect(r codeRequest) inspectReply {
	reply := inspectReply{outcome: succeeded, Data: map[string]string{}}
	if help, found := k.executor.session.Inspect(r.Code, r.offset()); found {
		reply.Found, reply.Data[outputs.Plain] = true, help.Text
	}
	return reply
}

func (k *kernel) isComplete(r codeRequest) map[string]string {
	if k.executor.session.IsComplete(r.Code) {
		if !k.executor.session.IsWellFormed(r.Code) {
			return map[string]string{"status": "invalid"}
		}
		return map[string]string{"status": "complete"}
	}
	last := r.Code[strings.LastIndexByte(r.Code, '\n')+1:]
	indent := last[:len(last)-len(strings.TrimLeft(last, " \t"))]
	if last = strings.TrimSpace(last); strings.HasSuffix(last, "{") || strings.HasSuffix(last, "(") {
		indent += "    "
	}
	return map[string]string{"status": "incomplete", "indent": indent}
}
