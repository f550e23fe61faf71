package search

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"quarry/game"
	"quarry/internal/dice"
	"quarry/internal/geometry"
	"quarry/internal/intruder"
	"quarry/search/internal/schedule"
)

// An IntruderKind says who is in the building.
type IntruderKind string

// The kinds of intruder.
const (
	Nobody IntruderKind = "none"
	Walker IntruderKind = "walker" // strolls, and pays the robots no heed
	Hider  IntruderKind = "hider"  // knows the plan, sees the robots, and stays unseen for as long as it can
)

// PlayOptions say what [Play] plays.
type PlayOptions struct {
	Episodes int
	Intruder IntruderKind
	Seed     *uint64 // nil takes the operating system's randomness
	// OnPose is told where each robot and the intruder are in the first episode, five times a second or more.
	OnPose func(seconds float64, name string, at game.Point, yaw float64)
}

// An Episode is one search, from the robots' starts.
type Episode struct {
	Found   bool
	Seconds float64 // until the intruder was seen, or the plan ended
}

// Play drives a plan against an intruder, who is seen by the game's rule on the continuous floor, and not by the
// proof's cells. If the context ends first, it returns the episodes that were finished, and the context's error.
func Play(ctx context.Context, plan *Plan, options PlayOptions) ([]Episode, error) {
	var lots *repertoire
	if plan.promise == Likely {
		lots = plan.repertoire()
	}
	floor, newIntruder, err := plan.intruders(ctx, options.Intruder, lots)
	if err != nil {
		return nil, err
	}
	episodes := make([]Episode, max(options.Episodes, 0))
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(episodes)) {
		workers.Go(func() {
			who, seen := newIntruder(), floor.Seen
			if lots != nil && options.Intruder == Hider {
				seen = remembering(seen)
			}
			for i := int(taken.Add(1)) - 1; i < len(episodes) && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
				seed := math.Float64bits(dice.Roll(options.Seed, dice.Evader, i, 0))
				m := match{game: plan.game, timetable: plan.timetable, seen: seen, intruder: who}
				if lots != nil {
					m.timetable = lots.draw(options.Seed, i, who)
				}
				if i == 0 {
					m.onPose = options.OnPose
				}
				episodes[i] = m.play(ctx, rand.New(rand.NewPCG(seed, 0)))
			}
		})
	}
	workers.Wait()
	return slices.DeleteFunc(episodes, func(e Episode) bool { return e == Episode{} }), ctx.Err()
}

// An Intruder plays one episode at a time. Begin and Move are given where the robots are, and return where it is.
type Intruder = intruder.Intruder

// Intruders returns a function that makes intruders of one kind, to be played against robots that drive the plan. For [Nobody], each is nil.
func (p *Plan) Intruders(ctx context.Context, kind IntruderKind) (func() Intruder, error) {
	_, newIntruder, err := p.intruders(ctx, kind, nil)
	return newIntruder, err
}

// intruders prepares what all episodes share. With nobody there, each intruder that it makes is nil.
func (p *Plan) intruders(ctx context.Context, kind IntruderKind, lots *repertoire) (*intruder.Floor, func() intruder.Intruder, error) {
	if kind == Nobody {
		return nil, func() intruder.Intruder { return nil }, nil
	}
	floor, err := intruder.NewFloor(p.game.Layout(), p.intruderRules())
	switch {
	case err != nil:
		return nil, nil, err
	case kind == Walker:
		return floor, func() intruder.Intruder { return intruder.NewWalker(floor) }, nil
	case kind == Hider && lots != nil:
		form, err := intruder.Study(ctx, floor, lots.first)
		return floor, func() intruder.Intruder { return intruder.NewGambler(form) }, err
	case kind == Hider && p.promise == Likely: // real robots draw their own lots, and keep their own time
		return floor, func() intruder.Intruder { return intruder.NewHider(floor, nil) }, nil
	case kind == Hider:
		foresight, err := intruder.Foresee(ctx, floor, p.timetable.Positions, p.Seconds())
		return floor, func() intruder.Intruder { return intruder.NewHider(floor, foresight) }, err
	}
	return nil, nil, fmt.Errorf("%q is no kind of intruder", kind)
}

func (p *Plan) intruderRules() intruder.Rules {
	who := p.game.Intruder
	rules := intruder.Rules{Radius: who.Radius, Body: who.Body, Speed: who.Speed, Sight: p.game.Sight, ScanRate: p.game.ScanRate}
	rules.BlindSpots = p.blind.Spots(schedule.GridOf(p.game))
	for _, robot := range p.game.Robots {
		rules.Tolerance = max(rules.Tolerance, robot.Tolerance)
	}
	return rules
}

// A match is one episode.
type match struct {
	game      *game.Search
	timetable *schedule.Timetable
	seen      func(robots []geometry.Vec, at geometry.Vec) bool
	intruder  intruder.Intruder
	onPose    func(seconds float64, name string, at game.Point, yaw float64)

	pose geometry.Pose // the intruder's
}

// play returns the zero Episode if the context ends first.
func (m *match) play(ctx context.Context, random *rand.Rand) Episode {
	const leastPoseRate = 5
	ticksToAScan := int(math.Ceil(leastPoseRate / m.game.ScanRate))
	tickRate := m.game.ScanRate * float64(ticksToAScan)
	if m.intruder != nil {
		m.pose.At = m.intruder.Begin(m.timetable.Positions(0), random)
	}
	for tick := 0; ctx.Err() == nil; tick++ {
		now := float64(tick) / tickRate
		if now > m.timetable.Seconds+geometry.Rounding || m.intruder == nil && m.onPose == nil {
			return Episode{Seconds: m.timetable.Seconds}
		}
		m.report(now)
		if m.intruder == nil {
			continue
		}
		robots := m.timetable.Positions(now)
		if tick%ticksToAScan == 0 && m.seen(robots, m.pose.At) {
			return Episode{Found: true, Seconds: now}
		}
		if next := m.intruder.Move(robots, 1/tickRate); next != m.pose.At {
			m.pose = geometry.Pose{At: next, Yaw: next.Sub(m.pose.At).Angle()}
		}
	}
	return Episode{}
}

func (m *match) report(now float64) {
	if m.onPose == nil {
		return
	}
	for i, robot := range m.game.Robots {
		pose := m.timetable.Pose(i, now)
		m.onPose(now, robot.Name, pose.At, pose.Yaw)
	}
	if m.intruder != nil {
		m.onPose(now, "intruder", m.pose.At, m.pose.Yaw)
	}
}
