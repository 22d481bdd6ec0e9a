package tapi

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// ErrNoContext means that some JSON has no member tapi-common:context.
var ErrNoContext = errors.New("it has no tapi-common:context")

// Decode reads a context. It holds the text of only one list entry at a time, since
// that of 5,000 lightpaths has tens of megabytes.
//
// If the context lacks its connectivity context and more is set, that is called with a
// function that reads one.
func Decode(r io.Reader, more func(read func(io.Reader) error) error) (*Context, error) {
	b, found := newBuilder(), false
	context := members{
		"service-interface-point": entries(b.addPoint),
		"topology-context":        members{"topology": list(members{"node": entries(b.addNode), "link": entries(b.addLink)}.read)}.read,
		"connectivity-context":    b.readConnectivity,
	}
	root := members{"context": func(d *json.Decoder) error { found = true; return context.read(d) }}
	root["data"] = root.read // as a reply for the whole datastore has it
	err := readAll(r, root)
	if err == nil && !found {
		err = ErrNoContext
	}
	if err == nil && !b.Connectivity && more != nil {
		err = more(func(r io.Reader) error { return readAll(r, members{"connectivity-context": b.readConnectivity}) })
	}
	if err != nil {
		return nil, err
	}
	return b.finish(), nil
}

func (b *builder) readConnectivity(d *json.Decoder) error {
	b.Connectivity = true
	return members{"connectivity-service": entries(b.addService), "connection": entries(b.addConnection)}.read(d)
}

func readAll(r io.Reader, root members) error {
	d := json.NewDecoder(r)
	err := root.read(d)
	if err == nil {
		if _, err = d.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = errors.New("more follows the end of the JSON")
		}
	}
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// A reader takes the next value.
type reader func(*json.Decoder) error

// members are the readers of an object's members, by name without the module.
type members map[string]reader

func (m members) read(d *json.Decoder) error {
	return within(d, '{', "an object", func() error {
		token, err := d.Token()
		if err != nil {
			return err
		}
		name, _ := token.(string)
		read := m[name[strings.IndexByte(name, ':')+1:]]
		if read == nil {
			return d.Decode(new(ignored))
		}
		if err := read(d); err != nil {
			return fmt.Errorf("%.60s: %w", name, err)
		}
		return nil
	})
}

type ignored struct{}

func (*ignored) UnmarshalJSON([]byte) error { return nil }

func list(entry reader) reader {
	return func(d *json.Decoder) error {
		place := 0
		return within(d, '[', "a list", func() error {
			place++
			if err := entry(d); err != nil {
				return fmt.Errorf("entry %d: %w", place, err)
			}
			return nil
		})
	}
}

func entries[T any](add func(*T)) reader {
	return list(func(d *json.Decoder) error {
		entry := new(T)
		err := d.Decode(entry)
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return fmt.Errorf("%s is an unexpected %s", strings.TrimPrefix(wrong.Field+" of it", " of "), wrong.Value)
		} else if err == nil {
			add(entry)
		}
		return err
	})
}

// within calls next for each part of an object or list. Null counts as an empty one.
func within(d *json.Decoder, opening json.Delim, kind string, next func() error) error {
	switch token, err := d.Token(); {
	case err != nil || token == nil:
		return err
	case token != opening:
		return fmt.Errorf("it is not %s", kind)
	}
	for d.More() {
		if err := next(); err != nil {
			return err
		}
	}
	_, err := d.Token()
	return err
}
