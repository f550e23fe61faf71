package coordinator

import (
	"context"
	"math"
	"slices"
	"time"

	"quarry/game"
	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/nodes/internal/fleet"
	"quarry/search"
)

// noPromise is the promise while some floor is out of every robot's sight.
const noPromise = "none"

// chooseCourse takes the plan's own steps where they still hold, and else has new ones made.
func (c *Coordinator) chooseCourse(worldTime time.Duration) {
	j, whole := c.job, c.planHolds()
	switch {
	case j.kind == docking, whole && !c.atStarts() && !j.homed && c.plan.Promise() == search.Likely:
		c.goHome()
	case whole && c.atStarts() && c.plan.Promise() == search.Likely:
		first := c.plan.FirstStage()
		c.setOut(worldTime, c.survey(), string(search.Likely), first.Steps())
		j.stage = &first
	case whole && c.atStarts():
		c.setOut(worldTime, c.survey(), string(c.plan.Promise()), c.plan.Steps())
	default:
		c.replan()
	}
}

// planHolds reports whether the job is a search that has yet to set out, with the team and on the floor that the plan was made for.
func (c *Coordinator) planHolds() bool {
	j := c.job
	reach, _ := c.lasers.shortest()
	return j.kind == searching && !j.underWay && len(j.blocks) == 0 && len(c.lasers.floor.blocked) == 0 && reach >= c.plan.Game().Sight-shortBy &&
		!slices.ContainsFunc(c.Robots(), func(r *fleet.Robot) bool { return r.Dropped })
}

func (c *Coordinator) atStarts() bool {
	const near = 0.2
	return !slices.ContainsFunc(c.Robots(), func(r *fleet.Robot) bool { return r.At().Distance(r.Starts[0]) > near })
}

// survey returns a course that has no steps yet, for the floor and the lasers as they are.
func (c *Coordinator) survey() course {
	seen := c.lasers
	reach, _ := seen.shortest()
	return course{
		sight: min(reach, c.plan.Game().Sight), chance: c.job.chance,
		perception: seen.Session, doors: seen.Doors, obstacles: len(seen.floor.blocked), checked: seen.floor.changes,
	}
}

func (c *Coordinator) setOut(worldTime time.Duration, made course, promise string, steps []search.Step) {
	j := c.job
	j.course, j.phase, j.since, j.underWay = made, driving, worldTime, true
	j.drive, j.promise, j.retries.peer = newDrive(c.Fleet, c.plan.Game(), steps), promise, false
	c.out.Log.Infof("setting out on %d steps, with the promise %s", len(steps), promise)
}

func (c *Coordinator) goHome() {
	walls, keepout := c.obstacles()
	c.SetFloor(c.plan.Game().Amended(c.team(), c.plan.Game().Sight, walls, keepout).Layout().Floor)
	for i, r := range c.Robots() {
		if !r.Dropped {
			c.Send(i, fleet.Way{Goal: r.Starts[0]})
		}
	}
	c.job.phase = homing
}

func (c *Coordinator) checkHome() {
	switch {
	case c.Held() || c.Awaited() != "":
	case c.job.kind == docking:
		c.finish(*c.Status())
	default:
		c.job.homed = true
		c.prepare()
	}
}

// team returns the robots that take part, each starting where it stands.
func (c *Coordinator) team() (robots []game.Searcher) {
	for i, robot := range c.plan.Game().Robots {
		if r := c.Robots()[i]; !r.Dropped {
			robot.Start = r.At()
			robots = append(robots, robot)
		}
	}
	return robots
}

// obstacles returns what stops sight and robots, and what stops only robots, beyond the map's own.
func (c *Coordinator) obstacles() (walls, keepout []geometry.Rect) {
	const samePlace, unknownThing, rolledOn = 0.4, 0.1, 0.05
	square := func(at geometry.Vec, half float64) geometry.Rect {
		return geometry.Around(geometry.Segment{From: at, To: at}, half)
	}
	walls = slices.Clone(c.lasers.floor.blocked)
	for _, r := range c.Robots() {
		if r.Dropped {
			walls, keepout = append(walls, square(r.At(), r.Radius/math.Sqrt2)), append(keepout, square(r.At(), r.Radius+r.PoseError.Metres+rolledOn))
		}
	}
	for _, at := range c.lasers.inView() {
		keepout = append(keepout, square(at, berth))
	}
	// A way that is blocked once may only have been too tight. Shutting it for that could shut a door.
	for i, at := range c.job.blocks {
		earlier := slices.DeleteFunc(slices.Clone(c.job.blocks[:i]), func(p geometry.Vec) bool { return p.Distance(at) > samePlace })
		if len(earlier) >= 2 {
			keepout = append(keepout, square(at, unknownThing))
		}
	}
	return walls, keepout
}

// replan has the rest planned off the control loop, while the robots stand.
func (c *Coordinator) replan() {
	const closer, wider = 0.85, 0.1 // with each try that has gained nothing
	j, made, team := c.job, c.survey(), c.team()
	if reach, robot := c.lasers.shortest(); reach < c.plan.Game().Sight-shortBy && !j.underWay {
		c.note("the laser of %s reaches only %.1f m", robot, reach)
	}
	tries := float64(j.retries.fruitless)
	sight := max(made.sight*math.Pow(closer, tries), shortestSight)
	situation := search.Situation{NeverSeen: widened(c.lasers.floor.neverSeen, wider*tries), Peer: j.retries.peer}
	if c.sweeps() {
		situation.Unseen = widened(c.lasers.floor.unseen, wider*tries)
	}
	walls, keepout := c.obstacles()
	ctx, abandon := context.WithCancel(context.Background())
	j.phase, j.abandon = planning, abandon
	plan, cfg := c.plan, c.cfg
	c.out.Work(func() func(time.Duration) {
		situation.Game = plan.Game().Amended(team, sight, walls, keepout)
		sequel, err := plan.Resume(ctx, situation, cfg.PlanningTime, search.SolveOptions{Threads: cfg.Threads})
		return func(now time.Duration) {
			if ctx.Err() == nil {
				j.stopPlanning()
				c.planned(cfg.WorldTime(now), made, sequel, err)
				c.Update(now)
			}
		}
	})
}

func widened(rects []geometry.Rect, rim float64) (wide []geometry.Rect) {
	for _, r := range rects {
		wide = append(wide, geometry.Around(geometry.Segment{From: r.Min, To: r.Max}, rim))
	}
	return wide
}

func (c *Coordinator) planned(worldTime time.Duration, made course, sequel *search.Sequel, err error) {
	j := c.job
	switch {
	case c.planHolds() && !j.homed && (err != nil || sequel.Promise != c.plan.Promise()):
		c.goHome() // from there, the plan's own promise holds
	case c.lasers.UnseenArea == 0:
		c.prepare()
	case err == nil && len(sequel.Steps) == 0 && c.lasers.NeverSeenArea > 0 && !j.retries.peer:
		j.retries.peer = true
		c.prepare()
	case err != nil:
		c.finish(c.byWhatWasSeen(msgs.SearchStatusNoPlan, "the rest could not be planned: "+err.Error()))
	case len(sequel.Steps) == 0 && sequel.OutOfSight > 0:
		c.finish(c.byWhatWasSeen(msgs.SearchStatusOutOfSight, c.whyOutOfSight()))
	case sequel.Promise != search.Sure && c.lasers.NeverSeenArea == 0:
		j.promise = string(sequel.Promise)
		c.finish(c.byWhatWasSeen(c.whyNoSweep()))
	default:
		promise := string(sequel.Promise)
		if sequel.OutOfSight > 0 {
			promise = noPromise
		}
		if promise != j.promise && j.kind == searching {
			c.out.Log.Warnf("the promise is now %s", promise)
		}
		c.setOut(worldTime, made, promise, c.renumbered(sequel.Steps))
	}
}

// renumbered turns places in the team into places in the fleet.
func (c *Coordinator) renumbered(steps []search.Step) []search.Step {
	var places []int
	for i, r := range c.Robots() {
		if !r.Dropped {
			places = append(places, i)
		}
	}
	for i := range steps {
		steps[i].Robot = places[steps[i].Robot]
	}
	return steps
}
