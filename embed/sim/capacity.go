package sim

import (
	"fmt"
	"math"
)

// leastLoad is so light that a request nearly always finds the substrate empty.
const leastLoad = 0.01

// precision is the ratio of two loads that count as the same.
const precision = 1.01

// Capacity searches, from the load start, for the highest load at which run
// blocks no more than target, to within 1%. It returns the result at that load.
//
// If even a nearly empty substrate blocks more, it returns that result and false.
func Capacity(run func(load float64) (Result, error), target, start float64) (Result, bool, error) {
	carried, tooMuch := Result{}, Result{Load: math.Inf(1)}
	for load, stride := start, 1.25; tooMuch.Load > carried.Load*precision; {
		r, err := run(load)
		switch {
		case err != nil:
			return Result{}, false, err
		case r.Blocking <= target && load >= MaxLoad:
			return Result{}, false, fmt.Errorf("blocking stays within %v up to %v Erlangs", target, MaxLoad)
		case r.Blocking <= target:
			carried = r
		case load <= leastLoad:
			return r, false, nil
		default:
			tooMuch = r
		}

		// Strides grow until the answer lies between two loads.
		switch {
		case carried.Load == 0:
			load = max(load/stride, leastLoad)
		case math.IsInf(tooMuch.Load, 1):
			load = min(load*stride, MaxLoad)
		default:
			load = between(carried, tooMuch, target)
		}
		load, stride = fourDigits(load), min(stride*stride, 4)
	}
	return carried, true, nil
}

// between returns the next load to try. Runs near the answer are the long ones, so it aims just beside
// that: on the line through two results, on which blocking is taken to grow exponentially.
func between(carried, tooMuch Result, target float64) float64 {
	span, share := math.Log(tooMuch.Load/carried.Load), 0.5
	if carried.Blocking > 0 {
		share = math.Log(target/carried.Blocking) / math.Log(tooMuch.Blocking/carried.Blocking)
	}
	// A step of just under the precision from either end may be the last. One from the middle narrows the span in any case.
	last := 0.9 * math.Log(precision) / span
	least := min(max(last, 0.1), 0.5)
	return carried.Load * math.Exp(span*min(max(share, least), 1-least))
}

// fourDigits rounds a load to one that can be typed again.
func fourDigits(load float64) float64 {
	digits := 3 - int(math.Floor(math.Log10(load)))
	if digits < 0 {
		return math.Round(load)
	}
	return math.Round(load*math.Pow10(digits)) / math.Pow10(digits)
}
