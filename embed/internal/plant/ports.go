package plant

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vone-operator/vone/embed/spectrum"
)

// ComparePorts is the order of a site's ports, in which p2 comes before p10.
func ComparePorts(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

// allPorts returns a mask for each site, with a bit for each of its ports.
func allPorts(sites []Site) Masks {
	most := 0
	for _, site := range sites {
		if site.Ports != nil {
			most = max(most, len(site.Ports), 1)
		}
	}
	if most == 0 {
		return Masks{}
	}
	m := newMasks(len(sites), most)
	for i, site := range sites {
		if len(site.Ports) > 0 {
			m.At(i).Add(spectrum.Block{Slots: len(site.Ports)})
		}
	}
	return m
}

// ListsPorts reports whether any site does.
func (s *State) ListsPorts() bool { return s.Ports.words > 0 }

// HasPorts reports whether so many more lightpaths can end at a site.
func (s *State) HasPorts(site, n int) bool {
	return s.Sites[site].Ports == nil || s.Ports.At(site).Count() >= n
}

// portNamed returns a site's index and the bit of one of its ports, if the plant has both.
func (p *Plant) portNamed(site, port string) (int, spectrum.Block, bool) {
	at, ok := p.SiteNamed(site)
	if !ok {
		return 0, spectrum.Block{}, false
	}
	bit, ok := slices.BinarySearchFunc(p.Sites[at].Ports, port, ComparePorts)
	return at, spectrum.Block{First: bit, Slots: 1}, ok
}

// IsPortFree is false for a port that the plant lacks.
func (s *State) IsPortFree(site, port string) bool {
	at, bit, ok := s.portNamed(site, port)
	return ok && s.Ports.At(at).Contains(bit)
}

// TakePort passes over a port that the plant lacks, as FreePort and VacatePort do.
func (s *State) TakePort(site, port string) {
	if at, bit, ok := s.portNamed(site, port); ok {
		s.Ports.At(at).Remove(bit)
	}
}

// FreePort undoes TakePort.
func (s *State) FreePort(site, port string) {
	if at, bit, ok := s.portNamed(site, port); ok {
		s.Ports.At(at).Add(bit)
	}
}

// VacatePort frees a port whose holder would have to be evicted, so that it is the last to be chosen.
func (s *State) VacatePort(site, port string) {
	if at, bit, ok := s.portNamed(site, port); ok {
		if s.vacated.words == 0 {
			s.vacated = newMasks(len(s.Sites), 64*s.Ports.words)
		}
		s.Ports.At(at).Add(bit)
		s.vacated.At(at).Add(bit)
	}
}

// NextPort returns the free port of a site that is best taken next, or "". It puts off those that are shunned.
func (s *State) NextPort(site int, shunned func(port string) bool) string {
	best, least, free := "", 3, s.Ports.At(site)
	for bit := free.Next(0); bit >= 0 && least > 0; bit = free.Next(bit + 1) {
		port, cost := s.Sites[site].Ports[bit], 0
		if s.vacated.At(site).Next(bit) == bit {
			cost = 2
		} else if shunned(port) {
			cost = 1
		}
		if cost < least {
			best, least = port, cost
		}
	}
	return best
}
