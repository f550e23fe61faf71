package search

import (
	"quarry/internal/input/badinput"
	"quarry/strategy/internal/factored"
	"quarry/strategy/internal/plan"
	"quarry/strategy/internal/planfile"
	"quarry/strategy/internal/proof"
	"quarry/strategy/internal/search/controller"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/symmetry"
)

// The first bounds are good to this share of epsilon. The search makes up the rest sooner than more sweeps would.
const firstBoundsShare = 0.05

// prepare makes the space, with its first bounds or those of the plan to resume.
func (s *solver) prepare() error {
	var states *planfile.Directory
	if s.Resume != nil {
		proved, err := proof.Check(s.Resume, s.model)
		if err != nil {
			return badinput.Errorf("the plan to resume: %w", err)
		}
		states = proved.States
		s.log.resume(s.Resume.Manifest.History)
	}
	if s.controller = controller.New(s.model, s.Threads, s.budget.Stopped); s.controller != nil && s.Resume != nil {
		s.controller.Adopt(s.Resume, states)
	}
	parts, err := factored.New(s.model, s.budget)
	var sp *space.Space
	switch {
	case err != nil:
	case parts != nil:
		sp, err = parts.Space, s.prepareParts(parts, states)
	case s.controller != nil:
		sp, err = s.prepareSketch()
	// A plan that was cut off before its search began may hold only part of a game that can be listed.
	case s.Resume != nil && s.Resume.Alphas.Len+s.Resume.Points.Len > 0:
		sp, err = plan.Reopen(s.Resume, s.model, states)
	default:
		sp, err = space.Explore(s.model, s.budget, firstBoundsShare*s.Epsilon)
	}
	if err != nil {
		return err
	}
	sp.Index.Stop = s.budget.Stopped
	symmetries := symmetry.Find(sp, s.budget)
	if parts != nil {
		parts.KeepCorners()
	}
	s.space, s.parts, s.symmetries = sp, parts, symmetries
	return nil
}

func (s *solver) prepareParts(parts *factored.Game, resumed *planfile.Directory) error {
	if s.controller != nil {
		parts.Sparse = true
		s.sketch, _ = space.New(s.model) // the parts have passed its checks
	}
	if s.Resume != nil {
		for i, record := range s.Resume.States.All {
			parts.AdoptCorner(resumed.State(i), record)
		}
	}
	parts.LowerCorners(s.budget, firstBoundsShare*s.Epsilon, s.Threads)
	if err := parts.Open(s.budget, firstBoundsShare*s.Epsilon); err != nil || s.Resume == nil {
		return err
	}
	earlier, err := plan.Load(s.Resume, s.model, resumed)
	if err != nil {
		return err
	}
	return earlier.Adopt(parts.Space, parts.Locate)
}

func (s *solver) prepareSketch() (_ *space.Space, err error) {
	if s.sketch, err = space.Sketch(s.model, s.budget, firstBoundsShare*s.Epsilon); err != nil {
		return nil, err
	}
	s.sketched = true
	return s.sketch.Fork()
}
