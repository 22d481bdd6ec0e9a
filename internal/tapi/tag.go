package tapi

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
)

// Some controllers replace a service's UUID, and some drop or cut its names. So each of the
// two is enough to know it by. Both are stored outside the cluster, and must never change.

const (
	serviceName = "SERVICE_NAME"
	ledgerName  = "VONE_LEDGER"
)

// A Way is the direction of a service.
type Way byte

// A lightpath is one service for both ways, or else two.
const (
	BothWays Way = '0'
	Forth    Way = '1'
	Back     Way = '2'
)

// An ID identifies a service by what it is for. Its text is a UUID of version 8.
type ID struct {
	// Substrate, Link and Light are digests: of the substrate's name, of those of a
	// network and its link, and of the ports, fibers and band of a lightpath.
	Substrate, Link, Light string
	Way                    Way
}

// NewID returns that of a lightpath's service for both ways.
func NewID(substrate, link, light string) ID {
	return ID{digest(substrate, 8), digest(link, 9), digest(light, 12), BothWays}
}

func digest(text string, digits int) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:8])[:digits]
}

// For returns the ID of the same lightpath's service for another way.
func (id ID) For(way Way) ID {
	id.Way = way
	return id
}

// String returns the UUID.
func (id ID) String() string {
	return id.Substrate + "-" + id.Link[:4] + "-8" + id.Link[4:7] + "-8" + id.Link[7:] + string(id.Way) + "-" + id.Light
}

var idText = regexp.MustCompile(`^([0-9a-f]{8})-([0-9a-f]{4})-8([0-9a-f]{3})-8([0-9a-f]{2})([012])-([0-9a-f]{12})$`)

// A Tag marks a service as vone's.
type Tag struct {
	// Label is for people: the substrate, namespace, network and lightpath, with slashes between.
	Label string
	ID    ID
}

// Name returns the service's.
func (t Tag) Name() string { return fmt.Sprintf("vone/%s/%v", t.Label, t.ID) }

// Name returns that of a service, or its UUID.
func (s *Service) Name() string {
	if name := s.Names.Get(serviceName); name != "" {
		return name
	}
	return s.UUID
}

// Ledger returns the UID of the ledger that a service was made for, if it says.
func (s *Service) Ledger() string { return s.Names.Get(ledgerName) }

// IDOn returns the ID of a service, if it is vone's for that substrate.
func (s *Service) IDOn(substrate string) (ID, bool) {
	name := s.Names.Get(serviceName)
	texts := []string{strings.ToLower(s.UUID)}
	if strings.HasPrefix(name, "vone/"+substrate+"/") {
		texts = append(texts, name[strings.LastIndexByte(name, '/')+1:])
	}
	for _, text := range texts {
		if m := idText.FindStringSubmatch(text); m != nil && m[1] == digest(substrate, len(m[1])) {
			return ID{m[1], m[2] + m[3] + m[4], m[6], Way(m[5][0])}, true
		}
	}
	return ID{}, false
}
