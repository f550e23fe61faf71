package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"quarry/search/internal/schedule"
)

// mostShadows bounds the memory that a station can ask for.
const mostShadows = 4096

// Shadows proves that a round can be driven, and returns where its moves let the intruder get to.
// Each move must follow the base or an earlier move.
func (p *Prover) Shadows(ctx context.Context, round schedule.Round) (schedule.Shadows, error) {
	var shadows schedule.Shadows
	err := p.follow(ctx, round, func(move int, before, after darkness) error {
		if round.Moves[move].Follows == schedule.Base {
			shadows.AtBase = len(before.origins)
		}
		shadows.Leads = append(shadows.Leads, after.leads(len(before.origins)))
		return nil
	})
	return shadows, err
}

// CheckShadows is Shadows for a plan that states them. It refuses any that are not the floor's.
func (p *Prover) CheckShadows(ctx context.Context, round schedule.Round, stated schedule.Shadows) error {
	return p.follow(ctx, round, func(move int, before, after darkness) error {
		leads := stated.Leads[move]
		if len(leads) != len(before.origins) || round.Moves[move].Follows == schedule.Base && stated.AtBase != len(leads) {
			return fmt.Errorf("the floor has %d shadows where it begins, and the plan has another number", len(before.origins))
		}
		for shadow, ways := range after.leads(len(leads)) {
			if slices.Equal(ways, leads[shadow]) {
				continue
			}
			from := p.format(p.centre(before.firstCell(shadow)))
			for _, to := range ways {
				if !slices.Contains(leads[shadow], to) {
					return fmt.Errorf("somebody can get unseen from the shadow at %s to the one at %s, and the plan leaves that way out",
						from, p.format(p.centre(after.firstCell(to))))
				}
			}
			return fmt.Errorf("the plan gives the shadow at %s a way out that the floor lacks", from)
		}
		return nil
	})
}

// follow checks all the driving of a round, and shows the darkness at both ends of each move.
func (p *Prover) follow(ctx context.Context, round schedule.Round, show func(move int, before, after darkness) error) error {
	if err := p.checkTrip(ctx, round.Opening); err != nil {
		return fmt.Errorf("the opening: %w", err)
	}
	teams := map[int]*Prover{schedule.Base: p.After(round.Opening)}
	for i, m := range round.Moves {
		before, after, err := teams[m.Follows].cross(ctx, m.Steps)
		if err == nil {
			err = show(i, before, after)
		}
		if err != nil {
			return fmt.Errorf("move %d: %w", i+1, err)
		}
		teams[i] = teams[m.Follows].After(m.Steps)
		if len(round.Choices(i)) > 0 {
			continue
		}
		if err := teams[i].checkTrip(ctx, m.Back); err != nil {
			return fmt.Errorf("the way back from move %d: %w", i+1, err)
		}
		if !slices.Equal(teams[i].After(m.Back).robots, teams[schedule.Base].robots) {
			return fmt.Errorf("the way back from move %d does not end at the base", i+1)
		}
	}
	return nil
}

// After returns the prover for the team as it stands after some steps, on the same floor.
func (p *Prover) After(steps schedule.Schedule) *Prover {
	ground := *p.Ground
	ground.robots = slices.Clone(ground.robots)
	for _, step := range steps {
		ground.robots[step.Robot].start = pointOf(step.Path[len(step.Path)-1], p.grid.Origin)
	}
	return &Prover{Ground: &ground, open: p.open}
}

// cross follows every shadow through steps that are driven one at a time.
func (p *Prover) cross(ctx context.Context, steps schedule.Schedule) (before, after darkness, err error) {
	moves, err := p.movesOf(steps)
	if err != nil {
		return before, after, err
	}
	inTurn := make([][]int, len(moves))
	for j := 1; j < len(moves); j++ {
		if moves[j].robot != moves[j-1].robot {
			inTurn[j] = []int{j - 1}
		}
	}
	if err := p.checkWaits(steps, moves, inTurn); err != nil {
		return before, after, err
	}
	r := &replay{Prover: p, roams: true}
	for i, robot := range p.robots {
		e := eye{segment{robot.start, robot.start}, robot.doubt}
		r.posts = append(r.posts, &post{eye: e, robot: i, lit: p.lit(e, p.open)})
	}
	if before = darknessOf(r.unwatched()); len(before.origins) > mostShadows {
		return before, after, errors.New("it begins with too many shadows")
	}
	after = before.afresh()
	eyes := p.eyesOf(moves)
	err = p.eachLit(ctx, eyes, p.open, func(i int, lit *bitmap) {
		last, next := r.posts[moves[i/2].robot], &post{eye: eyes[i], robot: moves[i/2].robot, lit: lit}
		r.posts[next.robot] = next
		for _, other := range r.posts {
			if r.inRange(other, last) || r.inRange(other, next) {
				other.watched = nil
			}
		}
		after = after.then(r.unwatched())
	})
	return before, after, err
}

// unwatched returns the floor that no post watches. It works out the views that are missing.
func (r *replay) unwatched() *bitmap {
	floor := r.open
	for _, p := range r.posts {
		if p.watched == nil {
			p.watched = r.watchedFrom(p)
		}
		floor = floor.without(p.watched)
	}
	return floor
}

// OrderTrip returns steps that only take the robots somewhere, cut so that each waits only for robots that it could touch.
func (p *Prover) OrderTrip(ctx context.Context, steps schedule.Schedule) (schedule.Schedule, error) {
	moves, needs, err := p.trip(ctx, steps)
	if err != nil {
		return nil, err
	}
	return p.stepsOf(steps, moves, needs), nil
}

func (p *Prover) checkTrip(ctx context.Context, steps schedule.Schedule) error {
	moves, needs, err := p.trip(ctx, steps)
	if err != nil {
		return err
	}
	return p.checkWaits(steps, moves, needs)
}

// trip is a replay in which nothing rests on what is seen.
func (p *Prover) trip(ctx context.Context, steps schedule.Schedule) (moves []move, needs [][]int, err error) {
	if moves, err = p.movesOf(steps); err != nil {
		return nil, nil, err
	}
	needs, err = (&replay{Prover: p, footprints: make([]footprint, 2*len(moves))}).needs(ctx, moves)
	return moves, needs, err
}
