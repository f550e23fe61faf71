package stagelp

import (
	"math"
	"slices"

	"quarry/strategy/internal/lp"
	"quarry/strategy/internal/space"
)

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
	found := u.stage.PointOf(u.Joint, slices.Clone(u.spare))
	if math.IsNaN(found.Value()) || math.IsInf(found.Value(), 0) {
		return nil, lp.ErrStuck
	}
	return found, nil
}
