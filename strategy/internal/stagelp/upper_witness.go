package stagelp

import (
	"math"
	"slices"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// Wide points are most of a large plan, and their weights pack only if they end in zeros.
// So they are shortened, where that costs far less than the LP's slack.
const (
	wideStage  = 32
	shortSlack = 1e-5
)

// shortened rounds off the last four bytes of a weight, which changes it by under 5 parts in 10⁷.
func shortened(weight float64) float64 {
	return math.Float64frombits((math.Float64bits(weight) + 1<<31) &^ (1<<32 - 1))
}

// result values the solution exactly. So an error in the LP costs value, never soundness.
func (u *Upper) result() (*space.Point, error) {
	u.spare = u.spare[:0]
	for a, inLP := range u.actions {
		if inLP.row < 0 {
			u.spare = append(u.spare, inLP.shares...)
			continue
		}
		for k, b := range u.stage.Actions[a].Branches {
			u.spare = u.appendShares(u.spare, &inLP.covers[k], b.Link, 1)
		}
	}
	joint, next := u.Joint, slices.Clone(u.spare)
	if len(joint) >= wideStage && u.Slack >= shortSlack*u.Unit {
		joint = vector.Map(joint, shortened)
		for i := range next {
			next[i].Weight = shortened(next[i].Weight)
		}
	}
	found := u.stage.PointOf(joint, next)
	if math.IsNaN(found.Value()) || math.IsInf(found.Value(), 0) {
		return nil, lp.ErrStuck
	}
	return found, nil
}
