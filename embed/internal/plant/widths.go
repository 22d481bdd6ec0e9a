package plant

// Widths counts the lightpaths that a state holds, by the width of their block.
type Widths []WidthCount

// A WidthCount may be of none.
type WidthCount struct{ Slots, Lightpaths int }

// Add counts so many more of a width.
func (w *Widths) Add(slots, lightpaths int) {
	for i := range *w {
		if c := &(*w)[i]; c.Slots == slots {
			c.Lightpaths += lightpaths
			return
		}
	}
	*w = append(*w, WidthCount{slots, lightpaths})
}
