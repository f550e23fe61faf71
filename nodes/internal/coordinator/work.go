package coordinator

import (
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
	"quarry/search"
)

// work takes the job as far as it can go.
func (c *Coordinator) work(now time.Duration) {
	j, worldTime := c.job, c.cfg.WorldTime(now)
	current := c.lasers.current(now)
	if c.judge(current, worldTime) {
		return
	}
	current = current && (j.kind != searching || c.lasers.UnseenArea > 0) // or else there is nothing to plan for
	if current && (j.phase == driving || j.phase == settling) {
		c.checkCourse(worldTime)
	}
	switch j.phase {
	case preparing:
		if current && c.ready() {
			c.chooseCourse(worldTime)
		}
	case homing:
		c.checkHome()
	case driving:
		c.driveOn(worldTime)
	case settling:
		const lastScans = 1500 * time.Millisecond
		if current && !c.Held() && worldTime-j.since > lastScans {
			c.goBack()
		}
	case planning:
	}
	if c.job == j {
		c.keepClear(worldTime)
	}
}

// judge ends a search or a tour if what the lasers say, or the time, ends it.
func (c *Coordinator) judge(current bool, worldTime time.Duration) (ended bool) {
	const confirmation = time.Second // what shows a laser little takes some scans to become a sighting
	j, seen := c.job, c.lasers
	if !current || seen.UnseenArea > 0 || len(seen.InView) > 0 {
		j.doubted = worldTime
	}
	switch {
	case j.kind == learning && current && seen.NeverSeenArea == 0:
		c.finish(c.byWhatWasSeen(msgs.SearchStatusNoError, ""))
	case j.kind != searching:
		return false
	case current && seen.Sighting != 0 && seen.Sighting != j.ignored:
		c.orders.Found = seen.Sighting
		c.finish(msgs.SearchStatus{Outcome: msgs.SearchStatusFound, Position: msgs.PointStamped{Point: seen.Position}, UnseenArea: seen.UnseenArea})
		c.halted = j
	case worldTime-j.doubted >= confirmation:
		c.finish(msgs.SearchStatus{Outcome: msgs.SearchStatusClear})
	case j.TimeLimit > 0 && worldTime-j.askedAt >= j.TimeLimit:
		c.finish(c.byWhatWasSeen(msgs.SearchStatusTimeLimit, "the time limit was reached"))
	default:
		return false
	}
	return true
}

// ready reports whether the robots stand, and the floor is known as they left it.
func (c *Coordinator) ready() bool {
	j := c.job
	if !j.underWay && !j.lost {
		c.readmit()
	}
	switch {
	case c.Held() || !c.AtRest():
		j.floor = 0
	case j.floor == 0:
		j.floor = c.lasers.askForFloor()
	}
	return j.floor != 0 && c.lasers.floor.request >= j.floor
}

// readmit gives the robots that an earlier job lost another chance.
func (c *Coordinator) readmit() {
	for i, r := range c.Robots() {
		if r.Dropped && c.casualties.inOrder(i) {
			c.Readmit(i)
		}
	}
}

func (c *Coordinator) driveOn(worldTime time.Duration) {
	j := c.job
	switch {
	case !j.drive.advance():
		c.mishap("a robot is not where its way goes on")
	case !j.drive.finished():
	case j.stage == nil || j.stage.Chance() >= search.FinalChance:
		j.phase, j.since = settling, worldTime
	default:
		j.chance = j.stage.Chance()
		if roll, drawn := c.dice.roll(j.stages + 1); drawn {
			next := j.stage.Next(roll)
			j.stage, j.stages, j.drive = &next, j.stages+1, newDrive(c.Fleet, c.plan.Game(), next.Steps())
		}
	}
}

// checkCourse gives the course up if the floor or the lasers are not as it took them to be.
func (c *Coordinator) checkCourse(worldTime time.Duration) {
	const moreSquares, leastDrive, margin = 6, 5 * time.Second, 0.05
	j, seen := c.job, c.lasers
	reach, robot := seen.shortest()
	grown := len(seen.floor.blocked) >= j.obstacles+moreSquares && j.kind == searching
	switch {
	case seen.Session != j.perception:
		j.retries = retries{}
		c.mishap("perception has restarted, so no floor counts as cleared")
	case reach < j.sight-shortBy:
		c.mishap("the laser of %s reaches only %.1f m", robot, reach)
	case seen.Doors > j.doors:
		c.mishap("a door is shut")
	case grown && worldTime-j.since > leastDrive:
		c.mishap("more of the furniture has come into view")
	case seen.floor.changes != j.checked:
		j.checked, j.doors = seen.floor.changes, seen.Doors
		if j.drive.meets(geometry.NewFloor(c.plan.Game().Map.Bounds(), seen.floor.blocked), margin) {
			c.mishap("furniture is in the way")
		}
	}
}

// keepClear slows the robots near a sighting, and finds another way for one that is blocked.
func (c *Coordinator) keepClear(worldTime time.Duration) {
	const mostBlocks = 40
	j := c.job
	c.caution.review(c.lasers.inView())
	o, blocked := c.caution.blocked(worldTime)
	switch {
	case !blocked:
	case len(j.blocks) >= mostBlocks:
		c.finish(c.byWhatWasSeen(msgs.SearchStatusNoPlan, "the ways were blocked again and again"))
	default:
		j.blocks = append(j.blocks, o.at)
		c.mishap("the way of %s is blocked near %s", c.Robots()[o.robot].Name, geometry.Format(o.at))
	}
}

// goBack follows a course that has left something unseen.
func (c *Coordinator) goBack() {
	j, seen := c.job, c.lasers
	switch {
	case j.stage != nil:
		j.chance = j.stage.Chance()
		c.finish(c.byWhatWasSeen(msgs.SearchStatusNoError, ""))
	case seen.NeverSeenArea == 0 && !c.sweeps():
		c.finish(c.byWhatWasSeen(msgs.SearchStatusNoError, ""))
	case !j.retries.again(seen.UnseenArea, seen.NeverSeenArea):
		c.finish(c.byWhatWasSeen(msgs.SearchStatusOutOfSight, "the robots went back for the rest, and their lasers could not clear it"))
	default:
		c.reporter.status.Note = "going back for the rest"
		c.out.Log.Infof("%.1f m² are still unseen: going back for them", seen.UnseenArea)
		c.prepare()
	}
}

// sweeps reports whether the job may hope to clear the floor.
func (c *Coordinator) sweeps() bool {
	return c.job.kind == searching && c.plan.Promise() == search.Sure
}
