package tapi

import (
	"encoding/json"
	"fmt"
)

// An Order asks for one media channel.
type Order struct {
	Tag
	// Ledger is the UID of the one that holds it.
	Ledger string
	From   *Point
	To     *Point
	// Links lead from From to To.
	Links []string
	Band  Band
}

// MarshalJSON returns the body of the request that creates the service.
func (o *Order) MarshalJSON() ([]byte, error) {
	s := connectivityService{
		UUID:  o.ID.String(),
		Names: []nameAndValue{{serviceName, text(o.Name())}, {ledgerName, text(o.Ledger)}},
		Layer: photonic, Type: "POINT_TO_POINT_CONNECTIVITY", Direction: bidirectional, Administrative: "UNLOCKED",
		// That is how the model spells it. A service that the line system moved by itself would leave its slots.
		Resilience: resilienceType{Protection: "NO_PROTECTON", Restoration: "NA"},
		Links:      o.Links,
		Ends:       []serviceEnd{o.end("1", o.From), o.end("2", o.To)},
	}
	if o.ID.Way != BothWays {
		s.Direction, s.Ends[0].Direction, s.Ends[1].Direction = unidirectional, Input, Output
	}
	// A capacity is a whole number.
	size := &s.Capacity.Size
	if width := o.Band.Upper - o.Band.Lower; width%1000 == 0 {
		size.Value, size.Unit = text(fmt.Sprint(int64(width/1000))), "GHz"
	} else {
		size.Value, size.Unit = text(fmt.Sprint(int64(width))), "MHz"
	}
	return json.Marshal(map[string][]connectivityService{"tapi-connectivity:connectivity-service": {s}})
}

func (o *Order) end(id text, at *Point) serviceEnd {
	end := serviceEnd{LocalID: id, Layer: photonic, Qualifier: at.Qualifier, Direction: bidirectional, Role: "SYMMETRIC", Point: pointRef{at.UUID}}
	end.Spec.Config.Spectrum = spectrumBand{frequency(o.Band.Lower), frequency(o.Band.Upper), frequencyConstraint{"FLEX", "G_6_25GHZ"}}
	return end
}
