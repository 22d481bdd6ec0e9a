package beam

import "github.com/vone-operator/vone/embed/internal/plant"

// A pace has the scores that the last solution had on its way, by depth. A score is far below the
// final cost until the last nodes, so that cost alone would give up a hopeless search only then.
type pace [plant.MaxNodes]int64

func (p *pace) follow(solution *partial, nodes int) {
	for depth := nodes - 1; depth >= 0; depth-- {
		p[depth], solution = solution.score, solution.parent
	}
}

// limit returns the score at which a partial has fallen too far behind a solution of that cost to overtake it.
func (p *pace) limit(depth int, cost int64) int64 {
	if cost >= Never {
		return cost
	}
	// It may lag by a third of what that had yet to pay, and a hundredth of all.
	return min(cost, p[depth]+(cost-p[depth])/3+cost/100)
}
