package tapitest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"
)

func (s *Server) find(uuid string) *Channel {
	if i := slices.IndexFunc(s.channels, func(c *Channel) bool { return c.UUID == uuid }); i >= 0 {
		return s.channels[i]
	}
	return nil
}

// create answers with the UUID as the location.
func (s *Server) create(body []byte) answer {
	s.counts.Creates++
	var request struct {
		Services []service `json:"tapi-connectivity:connectivity-service"`
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&request); err != nil || len(request.Services) != 1 {
		return s.refuse(http.StatusBadRequest, "malformed-message", fmt.Sprint("the body must be one connectivity service: ", err))
	}
	c, err := s.channelFor(request.Services[0])
	if err != nil {
		return s.refuse(http.StatusBadRequest, "invalid-value", err.Error())
	}
	if s.serial++; s.has(ReplaceUUIDs) {
		c.UUID = uuidOf("service", strconv.Itoa(s.serial))
	} else if s.find(c.UUID) != nil {
		return s.refuse(http.StatusConflict, "data-exists", "that service exists already")
	}
	for s.has(OwnChoice) && s.overlapped(c) != nil && c.Upper < s.highest {
		c.Lower, c.Upper = c.Lower+6250, c.Upper+6250
	}
	if other := s.overlapped(c); other != nil {
		if other.Name != c.Name {
			s.counts.Overlaps++
		}
		if !s.has(Lenient) {
			return s.refuse(http.StatusConflict, "resource-denied", "that spectrum is used by "+other.Name)
		}
	}
	if i := slices.IndexFunc(s.channels, c.sharesPoint); i >= 0 && s.has(OnePerPort) {
		return s.refuse(http.StatusConflict, "in-use", "that port is used by "+s.channels[i].Name)
	}
	c.litAt, s.channels = time.Now().Add(s.behavior.CreateTime), append(s.channels, c)
	s.tell(http.MethodPost, c)
	return answer{status: http.StatusCreated, location: c.UUID, done: c.litAt}
}

func (s *Server) tell(method string, c *Channel) {
	if s.behavior.Accepted != nil {
		s.behavior.Accepted(method, *c)
	}
}

// channelFor checks what a schema cannot.
func (s *Server) channelFor(r service) (*Channel, error) {
	if len(r.Ends) != 2 || r.Ends[0].LocalID.text != "1" || r.Ends[1].LocalID.text != "2" || r.UUID == "" {
		return nil, errors.New("a service needs a UUID, and end points 1 and 2")
	}
	c := &Channel{UUID: r.UUID, Name: r.UUID, request: r}
	if len(r.Names) > 0 {
		c.Name = r.Names[0].Value
	}
	direction, sides := "BIDIRECTIONAL", [2]string{"BIDIRECTIONAL", "BIDIRECTIONAL"}
	if s.has(OneWay) {
		direction, sides = "UNIDIRECTIONAL", [2]string{"INPUT", "OUTPUT"}
	}
	var nodes [2]string
	for i, end := range r.Ends {
		at := s.points[end.Point.UUID]
		switch {
		case at == nil || at.direction != sides[i] || r.Direction != direction:
			return nil, fmt.Errorf("a service must be %s, and end point %d a service point that is %s", direction, i+1, sides[i])
		case end.Qualifier != s.qualifier():
			return nil, errors.New("the service point supports only " + s.qualifier())
		case end.Spec == nil || r.Ends[0].Spec.Config.Spectrum != end.Spec.Config.Spectrum:
			return nil, errors.New("both end points need the same spectrum")
		}
		nodes[i], c.Ports[i] = at.node, at.port
	}
	band := r.Ends[0].Spec.Config.Spectrum
	c.Lower, c.Upper = band.Lower.int(), band.Upper.int()
	if c.Lower < s.lowest || c.Upper > s.highest || c.Lower >= c.Upper || c.Lower%6250 != 0 || (c.Upper-c.Lower)%12500 != 0 {
		return nil, fmt.Errorf("the spectrum must be a flexible channel from %d to %d MHz", s.lowest, s.highest)
	}
	return c, s.choose(c, nodes[0], nodes[1])
}

// choose gives a channel the route that it asks for, or one of its own and the lowest spectrum.
func (s *Server) choose(c *Channel, from, to string) error {
	var over []*link
	for _, uuid := range c.request.Links {
		if s.links[uuid] == nil {
			return errors.New("there is no link " + uuid)
		}
		over = append(over, s.links[uuid])
	}
	if s.has(OwnChoice) {
		over, c.Lower, c.Upper = nil, s.lowest, s.lowest+c.Upper-c.Lower
		for _, f := range s.spec.Fibers {
			over = append(over, s.linksOf[f.Name]...)
		}
	}
	if c.links = s.route(from, to, over); len(c.links) == 0 || (len(c.links) < len(over) && !s.has(OwnChoice)) {
		return errors.New("the links are no route between the end points")
	}
	for _, l := range c.links {
		c.Fibers = append(c.Fibers, l.fiber)
	}
	return nil
}

func (c *Channel) sharesPoint(other *Channel) bool {
	return slices.ContainsFunc(c.request.Ends, func(a serviceEnd) bool {
		return slices.ContainsFunc(other.request.Ends, func(b serviceEnd) bool { return a.Point == b.Point })
	})
}

// overlapped returns a channel that shares spectrum with c on a link or service point, or nil.
func (s *Server) overlapped(c *Channel) *Channel {
	for _, other := range s.channels {
		if c.Lower < other.Upper && other.Lower < c.Upper &&
			(c.sharesPoint(other) || slices.ContainsFunc(c.links, func(l *link) bool { return slices.Contains(other.links, l) })) {
			return other
		}
	}
	return nil
}

func (s *Server) delete(uuid string) answer {
	s.counts.Deletes++
	c := s.find(uuid)
	if c == nil {
		return s.refuse(http.StatusConflict, "data-missing", "there is no such service")
	}
	if c.darkAt.IsZero() {
		c.darkAt = time.Now().Add(s.behavior.DeleteTime)
		s.tell(http.MethodDelete, c)
	}
	return answer{status: http.StatusNoContent, done: c.darkAt}
}
