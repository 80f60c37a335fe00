// Package wire turns Jupyter messages into signed frames and back, as the section "The Wire
// Protocol" of Jupyter's messaging specification describes.
package wire

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"sync"
	"time"
)

// Version is the version of the messaging protocol.
const Version = "5.3"

const delimiter = "<IDS|MSG>"

// Header names a message.
type Header struct {
	ID       string `json:"msg_id"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Type     string `json:"msg_type"`
	Version  string `json:"version"`
}

// Message is a message that has been received. The zero Message is the parent of one that has none.
type Message struct {
	Route             [][]byte // the frames before the delimiter: identities, or a topic
	Header            Header
	Metadata, Content json.RawMessage

	rawHeader []byte // returned as it came, with any fields that we do not know
}

// Codec signs and verifies the messages of one session. It is safe for concurrent use.
type Codec struct {
	key     []byte // empty turns signing off
	hash    func() hash.Hash
	session string

	mu            sync.Mutex
	recent, older map[fingerprint]bool
}

// fingerprint is the start of a signature.
type fingerprint [16]byte

// remembered is the least number of signatures kept to recognize a replay.
const remembered = 1 << 18

// NewCodec returns a codec for the key and signature scheme of a connection.
func NewCodec(c Connection) *Codec {
	return &Codec{key: []byte(c.Key), hash: schemes[c.Scheme], session: rand.Text(), recent: map[fingerprint]bool{}}
}

// Annotated is content whose message has metadata.
type Annotated interface{ MessageMetadata() json.RawMessage }

// Encode returns the frames of a new message, sent along route in answer to parent.
func (c *Codec) Encode(route [][]byte, parent Message, msgType string, content any) ([][]byte, error) {
	header, err := json.Marshal(Header{
		ID: rand.Text(), Session: c.session, Username: "groundwave", Type: msgType, Version: Version,
		Date: time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
	})
	if err != nil {
		return nil, err
	}
	body, err := json.Marshal(content)
	if err != nil {
		return nil, err
	}
	parts := [][]byte{header, parent.rawHeader, []byte("{}"), body}
	if parent.rawHeader == nil {
		parts[1] = []byte("{}")
	}
	if annotated, ok := content.(Annotated); ok {
		parts[2] = annotated.MessageMetadata()
	}
	return slices.Concat(route, [][]byte{[]byte(delimiter), hex.AppendEncode(nil, c.sign(parts))}, parts), nil
}

func (c *Codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}

// Decode verifies a message and only then parses it. Binary buffers after the content are ignored.
func (c *Codec) Decode(frames [][]byte) (Message, error) {
	at := slices.IndexFunc(frames, func(f []byte) bool { return string(f) == delimiter })
	if at < 0 {
		return Message{}, errors.New("malformed: no delimiter frame")
	}
	if n := len(frames) - at - 1; n < 5 {
		return Message{}, fmt.Errorf("malformed: %d frames follow the delimiter, and 5 are needed", n)
	}
	parts := frames[at+2 : at+6]
	if err := c.verify(frames[at+1], parts); err != nil {
		return Message{}, err
	}
	for i, name := range []string{"header", "parent header", "metadata", "content"} {
		if !bytes.HasPrefix(bytes.TrimSpace(parts[i]), []byte("{")) || !json.Valid(parts[i]) {
			return Message{}, fmt.Errorf("malformed: the %s is not a JSON object", name)
		}
	}
	m := Message{Route: frames[:at], Metadata: parts[2], Content: parts[3], rawHeader: parts[0]}
	if err := json.Unmarshal(parts[0], &m.Header); err != nil {
		return Message{}, fmt.Errorf("malformed header: %w", err)
	}
	if m.Header.Type == "" {
		return Message{}, errors.New("malformed: the header has no msg_type")
	}
	return m, nil
}

func (c *Codec) verify(signature []byte, parts [][]byte) error {
	if len(c.key) == 0 {
		return nil
	}
	want := c.sign(parts)
	if !hmac.Equal(signature, hex.AppendEncode(nil, want)) {
		return errors.New("wrong signature")
	}
	seen := fingerprint(want)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.recent[seen] || c.older[seen] {
		return errors.New("replay of an earlier message")
	}
	if len(c.recent) == remembered {
		c.older, c.recent = c.recent, map[fingerprint]bool{}
	}
	c.recent[seen] = true
	return nil
}
