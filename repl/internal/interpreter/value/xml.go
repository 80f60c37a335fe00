package value

import (
	"encoding/xml"
	"reflect"
	"strings"
)

// rootName returns the name that package xml would take from t for an element, or "" if it would not.
func (t *Type) rootName() string {
	for t.elem != nil && t.Erased.Kind() != reflect.Map && t.elem.Erased.Kind() != reflect.Uint8 {
		t = t.elem
	}
	if !t.Boxed || t.Erased.Kind() == reflect.Interface || t.hasMember("XMLName") {
		return ""
	}
	name, _, _ := strings.Cut(t.shortName(), "[")
	return name
}

// MarshalXML encodes a box that package xml finds in a value.
func (b Box) MarshalXML(encoder *xml.Encoder, start xml.StartElement) error {
	x := exploration{Explorer: xmlEncoder, arguments: []part{whole(b)}}
	view := x.viewed(whole(b))
	if name := start.Name.Local; name == "Box" || name == "errorBox" { // the name of this type, for want of a field's
		start.Name.Local = b.t.rootName()
	}
	var err error
	if start.Name.Local == "" || b.t.hasMember("XMLName") {
		err = encoder.Encode(view)
	} else {
		err = encoder.EncodeElement(view, start)
	}
	if err != nil {
		return x.explain(err)
	}
	return nil
}
