package nav

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// draw makes a room from rows of text, top first, with # for a blocked cell.
func draw(cell float64, rows ...string) *Room {
	var obstacles []Box
	for i, row := range rows {
		for column, c := range row {
			if low := (Vec{float64(column), float64(len(rows) - 1 - i)}).Scale(cell); c == '#' {
				obstacles = append(obstacles, Box{low, low.Add(Vec{cell, cell})})
			}
		}
	}
	return NewRoom(Box{High: Vec{float64(len(rows[0])), float64(len(rows))}.Scale(cell)}, cell, obstacles)
}

func moving(pairs ...Vec) (bodies []Body) {
	for pair := range slices.Chunk(pairs, 2) {
		bodies = append(bodies, Body{At: pair[0], Goal: pair[1], Radius: 0.11})
	}
	return bodies
}

// walk drives the trips in order, in small steps, and checks every step.
func walk(t *testing.T, room *Room, bodies []Body, c *Schedule) {
	t.Helper()
	at := make([]Vec, len(bodies))
	for i, b := range bodies {
		at[i] = b.At
	}
	for _, trip := range c.Trips {
		i := trip.Body
		if trip.Path[0] != at[i] || bodies[i].Fixed {
			t.Fatalf("%+v: body %d at %v cannot make the trip %v", bodies, i, at[i], trip.Path)
		}
		for _, end := range trip.Path[1:] {
			for at[i] != end {
				if at[i] = at[i].Add(end.Sub(at[i]).Limit(0.01)); at[i].Dist(end) < slack {
					at[i] = end
				}
				if room.Clearance(at[i]) <= bodies[i].Radius {
					t.Fatalf("%+v: the trip %v touches a wall at %v", bodies, trip, at[i])
				}
				for j, other := range bodies {
					if j != i && at[i].Dist(at[j]) < bodies[i].Radius+other.Radius+laneGap-1e-6 {
						t.Fatalf("%+v: the trip %v passes %v at %v", bodies, trip, at[j], at[i])
					}
				}
			}
		}
	}
	for i, spot := range c.Spots {
		if at[i].Dist(spot) > Near {
			t.Fatalf("%+v: body %d ends at %v, not at %v", bodies, i, at[i], spot)
		}
	}
}

func TestPlanTrips(t *testing.T) {
	open, corridor := draw(1, "...", "...", "..."), draw(1, "...")
	for name, c := range map[string]struct {
		room   *Room
		bodies []Body
		parked []float64 // how far from its goal each body may end
	}{
		"exchange":            {open, moving(Vec{0.5, 0.5}, Vec{1.5, 0.5}, Vec{1.5, 0.5}, Vec{0.5, 0.5}), []float64{0, 0}},
		"crossing":            {open, moving(Vec{0.5, 0.5}, Vec{1.5, 1.5}, Vec{1.5, 0.5}, Vec{0.5, 1.5}), []float64{0, 0}},
		"following":           {open, moving(Vec{0.5, 0.5}, Vec{1.5, 0.5}, Vec{1.5, 0.5}, Vec{2.5, 0.5}), []float64{0, 0}},
		"capture":             {open, moving(Vec{0.5, 0.5}, Vec{1.5, 0.5}, Vec{2.5, 0.5}, Vec{1.5, 0.5}), []float64{0, 0.41}},
		"capture in a corner": {open, moving(Vec{1.2, 0.2}, Vec{0.2, 0.2}, Vec{0.2, 0.2}, Vec{0.2, 0.2}), []float64{0, 0.41}},
		"three in a ring": {open, moving(Vec{0.5, 0.5}, Vec{1.5, 0.5}, Vec{1.5, 0.5}, Vec{1.5, 1.5}, Vec{1.5, 1.5}, Vec{0.5, 0.5}),
			[]float64{0, 0, 0}},
		"three to one place": {open, moving(Vec{0.5, 1.5}, Vec{1.5, 1.5}, Vec{2.5, 1.5}, Vec{1.5, 1.5}, Vec{1.5, 0.5}, Vec{1.5, 1.5}),
			[]float64{0, 0.41, 0.41}},
		"exchange in a corridor": {corridor, moving(Vec{0.5, 0.5}, Vec{1.5, 0.5}, Vec{1.5, 0.5}, Vec{0.5, 0.5}), []float64{0, 0}},
		"past one that stays":    {corridor, moving(Vec{0.5, 0.5}, Vec{2.5, 0.5}, Vec{1.5, 0.5}, Vec{1.5, 0.5}), []float64{0, 0}},
		"by way of a bay": {draw(0.5, "#.##", "...."), moving(Vec{0.25, 0.25}, Vec{1.75, 0.25}, Vec{1.75, 0.25}, Vec{0.25, 0.25}),
			[]float64{0, 0}},
		"no room to pass": {draw(0.5, "...."), moving(Vec{0.75, 0.25}, Vec{1.25, 0.25}, Vec{1.25, 0.25}, Vec{0.75, 0.25}), []float64{0.5, 0.5}},
		"through a maze": {draw(1, ".#...", ".#.#.", "...#."), moving(Vec{0.5, 2.5}, Vec{4.5, 0.5}, Vec{4.5, 0.5}, Vec{0.5, 2.5}),
			[]float64{0, 0}},
		"against a wall": {open, moving(Vec{1, 1}, Vec{0.111, 1}, Vec{2, 2}, Vec{2, 2}), []float64{0.08, 0}},
		"round one that takes no orders": {open, []Body{
			{At: Vec{0.5, 1.5}, Goal: Vec{1.5, 1.5}, Radius: 0.11}, {At: Vec{1.5, 1.5}, Goal: Vec{1.5, 1.5}, Radius: 0.2, Fixed: true},
		}, []float64{0.5, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			schedule := c.room.PlanTrips(c.bodies)
			walk(t, c.room, c.bodies, schedule)
			for i, b := range c.bodies {
				if schedule.Spots[i].Dist(b.Goal) > c.parked[i] {
					t.Errorf("body %d ends at %v, for %v", i, schedule.Spots[i], b.Goal)
				}
			}
		})
	}
}

func TestABodyWaitsRatherThanSqueezePast(t *testing.T) {
	room := draw(1, "...", ".#.", "...")
	bodies := moving(Vec{2.5, 2.5}, Vec{0.5, 0.5}, Vec{1.5, 0.5}, Vec{2.5, 0.5}, Vec{0.5, 1.5}, Vec{2.5, 2.5})
	for i := range bodies {
		bodies[i].Radius = 0.115
	}
	schedule := room.PlanTrips(bodies)
	walk(t, room, bodies, schedule)
	for _, trip := range schedule.Trips {
		for i, end := range trip.Path[1:] {
			if !room.Clear(Segment{trip.Path[i], end}, 0.115+0.035) {
				t.Errorf("the trip %v grazes a wall", trip)
			}
		}
	}
}

func TestTripsThatKeepApartGoTogether(t *testing.T) {
	room := draw(1, "...", "...", "...")
	apart := room.PlanTrips(moving(Vec{0.3, 0.3}, Vec{1.3, 0.3}, Vec{1.7, 0.7}, Vec{0.7, 0.7}))
	crossing := room.PlanTrips(moving(Vec{0.5, 0.5}, Vec{1.5, 1.5}, Vec{1.5, 0.5}, Vec{0.5, 1.5}))
	if apart.Clash(apart.Trips[0], apart.Trips[1]) || !crossing.Clash(crossing.Trips[0], crossing.Trips[1]) {
		t.Errorf("the trips are %v and %v", apart.Trips, crossing.Trips)
	}
}

// randomScene has robots in the middles of distinct cells, each bound for any free cell.
func randomScene(random *rand.Rand) (*Room, []Body) {
	rows := make([]string, 2+random.IntN(4))
	for i := range rows {
		for range 5 {
			rows[i] += string("....#"[random.IntN(5)])
		}
	}
	rows[0] = strings.Repeat(".", 5)
	room := draw([]float64{0.5, 0.7, 1}[random.IntN(3)], rows...)
	free := slices.DeleteFunc(room.middles(), func(p Vec) bool { return room.Clearance(p) <= 0 })
	var bodies []Body
	for _, i := range random.Perm(len(free))[:2+random.IntN(4)] {
		bodies = append(bodies, Body{At: free[i], Goal: free[random.IntN(len(free))], Radius: 0.08 + 0.09*random.Float64()})
	}
	return room, bodies
}

func TestRandomScenesAreSafe(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		room, bodies := randomScene(random)
		schedule := room.PlanTrips(bodies)
		walk(t, room, bodies, schedule)
		// A crowd in a passage may have to make do; two robots always find a way.
		pair := bodies[:2]
		schedule = room.PlanTrips(pair)
		walk(t, room, pair, schedule)
		for i, b := range pair {
			if room.cell == 1 && room.path(b.At, b.Goal, b.Radius, wallGaps, nil) != nil && schedule.Spots[i].Dist(b.Goal) > 0.55 {
				t.Errorf("%+v: body %d ends at %v", pair, i, schedule.Spots[i])
			}
		}
	}
}

func TestClearAgreesWithSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	room := draw(1, "..#.", ".#..", "....")
	point := func() Vec { return Vec{4 * random.Float64(), 3 * random.Float64()} }
	for range 2000 {
		s, least := Segment{point(), point()}, math.Inf(1)
		for i := range 1001 {
			least = min(least, room.Clearance(s.From.Add(s.To.Sub(s.From).Scale(float64(i)/1000))))
		}
		if room.Clear(s, least+1e-6) || least > 0.01 && !room.Clear(s, least-0.005) {
			t.Fatalf("%v passes within %v of a wall", s, least)
		}
	}
}

func BenchmarkPlanTrips(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for b.Loop() {
		room, bodies := randomScene(random)
		room.PlanTrips(bodies)
	}
}
