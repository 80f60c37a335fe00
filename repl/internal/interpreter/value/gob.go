package value

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
)

// gobTypes and gobNames pair scripts' types with names. Like the table of package gob, they serve the whole process.
var gobTypes, gobNames sync.Map

func registerBoxes() {
	gob.RegisterName("script", Box{})
	gob.RegisterName("script error", errorBox{})
}

// GobRegister is gob.RegisterName, or with no name gob.Register.
func GobRegister(name string, x any) {
	switch t, erased := open(x); {
	case t == nil && name == "":
		gob.Register(erased)
	case t == nil:
		gob.RegisterName(name, erased)
	default:
		if name == "" {
			name = t.Name
		}
		gobTypes.Store(name, t)
		if gobNames.Store(t, name); t.Erased.Kind() == reflect.Pointer {
			gobNames.Store(t.elem, name)
		} else {
			gobNames.Store(t.pointer(), name)
		}
	}
}

// GobEncode encodes a box that package gob finds in an interface, as its registered name and its value.
func (b Box) GobEncode() ([]byte, error) {
	name, registered := gobNames.Load(b.t)
	if !registered {
		return nil, errors.New("gob: type not registered for interface: " + strings.TrimPrefix(b.t.Name, "*"))
	}
	var data bytes.Buffer
	encoder := gob.NewEncoder(&data)
	err := errors.Join(encoder.Encode(name.(string)), gobEncoder.explore(encoder.Encode, b))
	return data.Bytes(), err
}

// GobDecode is the reverse of GobEncode.
func (b *Box) GobDecode(data []byte) error {
	decoder := gob.NewDecoder(bytes.NewReader(data))
	var name string
	if err := decoder.Decode(&name); err != nil {
		return err
	}
	registered, found := gobTypes.Load(name)
	if !found {
		return fmt.Errorf("gob: name not registered for interface: %q", name)
	}
	t := registered.(*Type)
	target := reflect.New(t.Erased)
	err := gobDecoder.explore(decoder.Decode, Box{t.pointer(), target.Interface()})
	*b = Box{t, target.Elem().Interface()}
	return err
}
