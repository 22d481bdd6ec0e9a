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
// Where chance could explain what a result lacks of the target, that 1% is an estimate.
//
// If even a nearly empty substrate blocks more, it returns that result and false.
func Capacity(run func(load float64) (Result, error), target, start float64) (Result, bool, error) {
	carried, tooMuch := Result{}, Result{Load: math.Inf(1)}
	for load, stride := start, 1.25; !isSettled(carried, tooMuch, target); {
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

// isSettled reports whether the answer is that of carried. More runs near it would be long, and tell little but chance.
func isSettled(carried, tooMuch Result, target float64) bool {
	if tooMuch.Load <= carried.Load*precision {
		return true
	}
	return carried.Blocking > 0 && carried.Blocking+carried.BlockingCI95 >= target && !math.IsInf(tooMuch.Load, 1) &&
		crossing(carried, tooMuch, target) <= carried.Load*precision
}

// crossing estimates the load that blocks the target, taking blocking to grow exponentially between two results.
func crossing(carried, tooMuch Result, target float64) float64 {
	share := 0.5
	if carried.Blocking > 0 {
		share = math.Log(target/carried.Blocking) / math.Log(tooMuch.Blocking/carried.Blocking)
	}
	return carried.Load * math.Pow(tooMuch.Load/carried.Load, share)
}

// between returns the next load to try: just below the crossing, where it may settle the answer.
func between(carried, tooMuch Result, target float64) float64 {
	span := math.Log(tooMuch.Load / carried.Load)
	share := math.Log(crossing(carried, tooMuch, target)/math.Sqrt(precision)/carried.Load) / span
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
