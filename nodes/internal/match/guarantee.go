package match

import (
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/traffic"
	"quarry/nodes/internal/wire"
)

// A breach is why no guarantee holds.
type breach uint8

const (
	intact       breach = iota
	misperceived        // spoils one stage, and the others the rest of the episode
	uncertain
	reacted
	untold
	sighted
	inherited // from an earlier referee, whose sentence stays
)

// What the players are told of the guarantee. The pursuer hears these, so they name no position.
var breaches = [...]string{
	misperceived: "the percept is not the one that the model gives",
	uncertain:    "a robot may be further from its position than the network's tolerance",
	reacted:      "a teleoperated robot moved out of turn",
	untold:       "a teleoperated robot's move could not be told from its poses",
	sighted:      "a person who can see the evader drives the pursuer",
}

const (
	wasMisperceived = "the last percept was not the one that the model gives"
	wasPushed       = "a robot was pushed, and has been driven back"
)

// A verdict says whether every robot is sure to stand within the network's tolerance.
type verdict uint8

const (
	unjudged verdict = iota
	within
	beyond
)

// A guarantee keeps Restart and Breach in the stage.
type guarantee struct {
	stage *msgs.Stage
	log   wire.Logger

	breached breach
	restart  string // why the players must rebuild their beliefs at the next stage
	putBack  bool   // in this stage the robots have been put back on their marks
	verdict  verdict

	work    wire.Worker
	arena   *game.Arena
	planner *traffic.Planner // for that worker alone
}

func newGuarantee(setup *play.Setup, stage *msgs.Stage, work wire.Worker, log wire.Logger) guarantee {
	return guarantee{stage: stage, log: log, work: work, arena: setup.Arena, planner: traffic.NewPlanner(setup.Floor, setup.Edges)}
}

// renew begins an episode.
func (g *guarantee) renew() {
	g.breached, g.restart, g.stage.Restart, g.stage.Breach = intact, "", "", ""
}

// resume takes the worst view of a breach that an earlier referee has left.
func (g *guarantee) resume() {
	if g.stage.Breach != "" {
		g.breached = inherited
	}
}

func (g *guarantee) openStage() {
	if g.breached == misperceived || g.breached == uncertain && g.putBack {
		g.breached, g.stage.Breach = intact, ""
	}
	g.stage.Restart, g.restart, g.putBack, g.verdict = g.restart, "", false, unjudged
}

func (g *guarantee) breach(why breach) {
	if g.breached == intact || g.breached == misperceived && why != misperceived {
		g.breached, g.stage.Breach = why, breaches[why]
		g.log.Warnf("the guarantee does not hold: %s", breaches[why])
	}
}

// judge reports whether the verdict is known, or not needed. If not, it has it worked out.
func (g *guarantee) judge(s *msgs.State, robots []*fleet.Robot) bool {
	if g.verdict != unjudged || g.breached == uncertain || !slices.ContainsFunc(robots, func(r *fleet.Robot) bool { return r.PoseError.Metres > 0 }) {
		return true
	}
	turn, bodies, errs := wire.TurnOf(g.stage), []traffic.Body{}, []float64{}
	for i, r := range robots {
		bodies = append(bodies, traffic.Body{At: r.At(), Goal: wire.Vec(s.Robots[i].Position), Radius: r.Radius, Fixed: r.Watched()})
		errs = append(errs, r.PoseError.Metres)
	}
	g.work(func() func(time.Duration) {
		// A robot that has made room for another stands in for one at its position. One that keeps a margin does not.
		found, tolerance := within, leastMargin(g.arena, bodies)
		for i, spot := range g.planner.Spots(bodies) {
			if b := &bodies[i]; errs[i] > 0 && errs[i]+min(b.At.Distance(spot), b.At.Distance(b.Goal)) > tolerance {
				found = beyond
			}
		}
		return func(time.Duration) {
			if turn == wire.TurnOf(g.stage) {
				g.verdict = found
			}
		}
	})
	return false
}

// leastMargin returns the network's tolerance; or, in a game with too many positions for that, its margin at these.
func leastMargin(arena *game.Arena, bodies []traffic.Body) float64 {
	if t := arena.Tolerance(); t.Complete {
		return t.Metres
	}
	least, evader := math.Inf(1), bodies[len(bodies)-1]
	for _, b := range bodies[:len(bodies)-1] {
		least = min(least, arena.Margin(b.Goal, evader.Goal))
	}
	return least
}
