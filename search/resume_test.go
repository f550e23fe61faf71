package search

import (
	"flag"
	"slices"
	"testing"
	"time"

	"quarry/game"
	"quarry/search/internal/schedule"
)

var resumed = flag.String("resume", "", "the sure plan that BenchmarkResume takes up halfway")

// halfway returns how a sweep stands after half of its steps.
func halfway(tb testing.TB, plan *Plan) (robots []game.Searcher, unseen []game.Rect) {
	tb.Helper()
	done := len(plan.steps) / 2
	regions, err := plan.Unseen(tb.Context(), done)
	if err != nil {
		tb.Fatal(err)
	}
	robots = slices.Clone(plan.game.Robots)
	for i, at := range plan.steps[:done].Ends(schedule.Starts(plan.game)) {
		robots[i].Start = at
	}
	return robots, regions[0]
}

func TestResume(t *testing.T) {
	g, err := game.LoadSearch("../config/games/search.yaml")
	if err != nil {
		t.Fatal(err)
	}
	options := SolveOptions{Threads: 1, FirstOnly: true}
	plan, err := Solve(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	resume := func(robots []game.Searcher, walls, unseen []game.Rect) *Sequel {
		t.Helper()
		sequel, err := plan.Resume(t.Context(), Situation{Game: g.Amended(robots, g.Sight, walls, nil), Unseen: unseen, NeverSeen: unseen}, time.Hour, options)
		if err != nil {
			t.Fatal(err)
		}
		return sequel
	}
	robots, unseen := halfway(t, plan)
	if rest := resume(robots, nil, unseen); rest.Promise != Sure || rest.OutOfSight > 0 || rest.Steps[0].Path[0] != robots[rest.Steps[0].Robot].Start {
		t.Errorf("the rest is %+v", rest)
	}
	// Nobody guards the corner, so the intruder may be anywhere by now, and one robot cannot sweep round the table.
	corner := []game.Rect{{Min: game.Point{X: 0.6, Y: 1.2}, Max: game.Point{X: 1, Y: 1.6}}}
	if rest := resume(g.Robots[:1], nil, corner); rest.Promise != Still || len(rest.Steps) == 0 {
		t.Errorf("one robot has %+v", rest)
	}
	wall := []game.Rect{{Min: game.Point{X: 4.1, Y: -1}, Max: game.Point{X: 4.2, Y: 9}}}
	if rest := resume(g.Robots, wall, corner); len(rest.Steps) > 0 || rest.OutOfSight < 0.1 {
		t.Errorf("with the corner walled off, the rest is %+v", rest)
	}
}

func BenchmarkResume(b *testing.B) {
	if *resumed == "" {
		b.Skip("it needs a plan: add -resume FILE")
	}
	plan, err := ReadPlan(b.Context(), *resumed)
	if err != nil {
		b.Fatal(err)
	}
	robots, unseen := halfway(b, plan)
	for name, team := range map[string][]game.Searcher{"whole team": robots, "one lost": robots[1:], "two left": robots[:2]} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				now := Situation{Game: plan.game.Amended(team, plan.game.Sight, nil, nil), Unseen: unseen, NeverSeen: unseen}
				rest, err := plan.Resume(b.Context(), now, 7*time.Second, SolveOptions{})
				if err != nil {
					b.Fatal(err)
				}
				b.Log(len(team), "robots are", rest.Promise)
			}
		})
	}
}
