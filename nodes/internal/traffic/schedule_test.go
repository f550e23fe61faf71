package traffic

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

func at(x, y float64) geometry.Vec { return geometry.Vec{X: x, Y: y} }

// draw makes a room from rows of text, top first, with # for a blocked cell, and lists the middles of the other cells.
func draw(cell float64, rows ...string) (room *geometry.Floor, free []geometry.Vec) {
	var obstacles []geometry.Rect
	for i, row := range rows {
		for column, c := range row {
			if low := at(float64(column), float64(len(rows)-1-i)).Scale(cell); c == '#' {
				obstacles = append(obstacles, geometry.Rect{Min: low, Max: low.Add(at(cell, cell))})
			} else {
				free = append(free, low.Add(at(cell/2, cell/2)))
			}
		}
	}
	return geometry.NewFloor(geometry.Rect{Max: at(float64(len(rows[0])), float64(len(rows))).Scale(cell)}, obstacles), free
}

func lattices(cell float64, rows ...string) *Planner {
	room, _ := draw(cell, rows...)
	return NewPlanner(room, nil)
}

// moving takes x and y of each body, and of its goal.
func moving(numbers ...float64) (bodies []Body) {
	for n := range slices.Chunk(numbers, 4) {
		bodies = append(bodies, Body{At: at(n[0], n[1]), Goal: at(n[2], n[3]), Radius: 0.11})
	}
	return bodies
}

// drive runs a schedule through its dispatcher, with bodies that dawdle at random, and checks every step.
// It returns where they end, and the share of the steps in which several could drive.
func drive(t testing.TB, room *geometry.Floor, bodies []Body, c *Schedule) (ends []geometry.Vec, together float64) {
	t.Helper()
	const step, sampling = 0.04, 0.002
	random, d := rand.New(rand.NewPCG(1, 1)), new(Dispatcher)
	d.Add(c)
	routes, driven := make([]geometry.Path, len(bodies)), make([]float64, len(bodies))
	for _, b := range bodies {
		ends = append(ends, b.At)
	}
	steps, shared, idle := 0, 0, 0
	for _, waiting := d.Waiting(); waiting; _, waiting = d.Waiting() {
		free := 0
		for i, b := range bodies {
			if route := d.Grant(i); route != nil {
				if routes[i] = route; b.Fixed || route.At(driven[i]).Distance(ends[i]) > 1e-6 {
					t.Fatalf("%+v: body %d at %v cannot drive %v", bodies, i, ends[i], route)
				}
			}
			if routes[i] == nil {
				continue
			}
			if length := routes[i].Length(); driven[i] < length {
				free++
				driven[i] = min(driven[i]+step*random.Float64()/float64(1+i%3), length)
				before := ends[i]
				if ends[i] = routes[i].At(driven[i]); room.Clearance(ends[i]) <= min(b.Radius+b.Error, room.Clearance(before)-geometry.Rounding) {
					t.Fatalf("%+v: body %d touches a wall at %v", bodies, i, ends[i])
				}
				for j := range bodies {
					a, b := b, bodies[j]
					a.Slack, b.Slack = 0, 0
					if j != i && ends[i].Distance(ends[j]) < min(apart(&a, &b)-sampling, before.Distance(ends[j])-geometry.Rounding) {
						t.Fatalf("%+v: body %d at %v comes too near %v", bodies, i, ends[i], ends[j])
					}
				}
			}
			if d.Report(i, ends[i], driven[i] >= routes[i].Length()) {
				routes[i], driven[i] = nil, 0
			}
		}
		if steps, shared, idle = steps+1, shared+min(free/2, 1), (idle+1)*(1-min(free, 1)); idle > 100 {
			t.Fatalf("%+v: a deadlock at %v", bodies, ends)
		}
	}
	for i, spot := range c.Spots {
		if ends[i].Distance(spot) > bodies[i].Near() {
			t.Fatalf("%+v: body %d ends at %v, not at %v", bodies, i, ends[i], spot)
		}
	}
	return ends, float64(shared) / float64(max(steps, 1))
}

func TestPlan(t *testing.T) {
	const beside = 0.45
	open, corridor := lattices(1, "...", "...", "..."), lattices(1, "...")
	fork := lattices(0.5, "###.###", "###.###", "###.###", "###.###", ".......")
	for name, c := range map[string]struct {
		planner *Planner
		bodies  []Body
		parked  []float64 // how far from its goal each body may end
	}{
		"exchange":               {open, moving(0.5, 0.5, 1.5, 0.5, 1.5, 0.5, 0.5, 0.5), []float64{0, 0}},
		"crossing":               {open, moving(0.5, 0.5, 1.5, 1.5, 1.5, 0.5, 0.5, 1.5), []float64{0, 0}},
		"following":              {open, moving(0.5, 0.5, 1.5, 0.5, 1.5, 0.5, 2.5, 0.5), []float64{0, 0}},
		"capture":                {open, moving(0.5, 0.5, 1.5, 0.5, 2.5, 0.5, 1.5, 0.5), []float64{0, beside}},
		"capture in a corner":    {open, moving(1.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2), []float64{beside, beside}},
		"capture in a dead end":  {lattices(0.5, "...."), moving(1.75, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25), []float64{beside, 0}},
		"three in a ring":        {open, moving(0.5, 0.5, 1.5, 0.5, 1.5, 0.5, 1.5, 1.5, 1.5, 1.5, 0.5, 0.5), []float64{0, 0, 0}},
		"three to one place":     {open, moving(0.5, 1.5, 1.5, 1.5, 2.5, 1.5, 1.5, 1.5, 1.5, 0.5, 1.5, 1.5), []float64{0, beside, beside}},
		"exchange in a corridor": {corridor, moving(0.5, 0.5, 1.5, 0.5, 1.5, 0.5, 0.5, 0.5), []float64{0, 0}},
		"past one that stays":    {corridor, moving(0.5, 0.5, 2.5, 0.5, 1.5, 0.5, 1.5, 0.5), []float64{0, 0}},
		"by way of a bay":        {lattices(0.5, "#.##", "...."), moving(0.25, 0.25, 1.75, 0.25, 1.75, 0.25, 0.25, 0.25), []float64{0, 0}},
		"exchange in a dead end": {fork, moving(1.75, 2.25, 1.75, 1.75, 1.75, 1.75, 1.75, 2.25), []float64{0, 0}},
		"no room to pass":        {lattices(0.5, "...."), moving(0.75, 0.25, 1.25, 0.25, 1.25, 0.25, 0.75, 0.25), []float64{0.5, 0.5}},
		"through a maze":         {lattices(1, ".#...", ".#.#.", "...#."), moving(0.5, 2.5, 4.5, 0.5, 4.5, 0.5, 0.5, 2.5), []float64{0, 0}},
		"through a slit":         {lattices(0.27, "...#...", "...#...", ".......", "...#..."), moving(0.2, 0.9, 1.7, 0.9), []float64{0}},
		"against a wall":         {open, moving(1, 1, 0.111, 1, 2, 2, 2, 2), []float64{0.1, 0}},
		"round one that takes no orders": {open, []Body{
			{At: at(0.5, 1.5), Goal: at(1.5, 1.5), Radius: 0.11}, {At: at(1.5, 1.5), Goal: at(1.5, 1.5), Radius: 0.2, Fixed: true},
		}, []float64{0.55, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			schedule := c.planner.Plan(c.bodies)
			drive(t, c.planner.room, c.bodies, schedule)
			for i, b := range c.bodies {
				if schedule.Spots[i].Distance(b.Goal) > c.parked[i] {
					t.Errorf("body %d ends at %v, for %v", i, schedule.Spots[i], b.Goal)
				}
			}
		})
	}
}

func TestABodyWaitsRatherThanSqueezePast(t *testing.T) {
	p := lattices(1, "...", ".#.", "...")
	bodies := moving(2.5, 2.5, 0.5, 0.5, 1.5, 0.5, 2.5, 0.5, 0.5, 1.5, 2.5, 2.5)
	for i := range bodies {
		bodies[i].Radius = 0.115
	}
	schedule := p.Plan(bodies)
	drive(t, p.room, bodies, schedule)
	for _, trip := range schedule.Trips {
		if !p.keeps(new(limits), trip.Path, 0.115+roomyWallGap) {
			t.Errorf("the trip %v grazes a wall", trip)
		}
	}
}

func TestBodiesDriveTogetherWhereverTheirPathsDoNotMeet(t *testing.T) {
	p := lattices(1, slices.Repeat([]string{"........."}, 9)...)
	for name, bodies := range map[string][]Body{
		"apart":     moving(0.5, 0.5, 8.5, 0.5, 8.5, 1.5, 4.5, 1.5),
		"following": moving(4.5, 0.5, 8.5, 0.5, 2.5, 0.5, 6.5, 0.5),
		"crossing":  moving(0.5, 4.5, 8.5, 4.5, 7.5, 0.5, 7.5, 5.5),
	} {
		if _, together := drive(t, p.room, bodies, p.Plan(bodies)); together < 0.45 {
			t.Errorf("%s: the bodies drove together for %.2f of the time", name, together)
		}
	}
}

func TestMarginsGrowWithTheError(t *testing.T) {
	p := lattices(0.5, "...#...", "...#...", ".......", "...#...")
	bodies := moving(0.25, 0.25, 3.25, 0.25)
	bodies[0].Error = 0.12
	if schedule := p.Plan(bodies); schedule.Short || p.room.Clearance(schedule.Spots[0]) < 0.11+0.12+roomyWallGap {
		t.Errorf("with a small error the schedule is %+v", schedule)
	} else {
		drive(t, p.room, bodies, schedule)
	}
	bodies[0].Error = 0.14
	if schedule := p.Plan(bodies); !slices.Equal(schedule.Cramped, []int{0}) {
		t.Errorf("with an error that closes the door the schedule is %+v", schedule)
	}
}

// randomScene has robots in the middles of distinct cells, each bound for any free cell.
func randomScene(random *rand.Rand) (*Planner, []Body) {
	rows := make([]string, 2+random.IntN(4))
	for i := range rows {
		for range 5 {
			rows[i] += string("....#"[random.IntN(5)])
		}
	}
	rows[0] = strings.Repeat(".", 5)
	room, free := draw([]float64{0.5, 0.7, 1}[random.IntN(3)], rows...)
	var bodies []Body
	for _, i := range random.Perm(len(free))[:2+random.IntN(4)] {
		bodies = append(bodies, Body{At: free[i], Goal: free[random.IntN(len(free))], Radius: 0.08 + 0.09*random.Float64()})
	}
	return NewPlanner(room, nil), bodies
}

func TestRandomScenesAreSafe(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		p, bodies := randomScene(random)
		drive(t, p.room, bodies, p.Plan(bodies))
		// A crowd in a passage may have to make do; two robots always find a way.
		pair := bodies[:2]
		schedule := p.Plan(pair)
		drive(t, p.room, pair, schedule)
		for i, b := range pair {
			if p.room.Bounds().Max.X == 5 && p.lane(&b, b.Goal) != nil && p.lane(&pair[1-i], pair[1-i].Goal) != nil && schedule.Spots[i].Distance(b.Goal) > 0.6 {
				t.Errorf("%+v: body %d ends at %v", pair, i, schedule.Spots[i])
			}
		}
	}
}

func TestCornersAreRounded(t *testing.T) {
	room, _ := draw(1, "...", "##.", "##.")
	edge := geometry.Path{at(0.5, 2.5), at(2.5, 2.5), at(2.5, 0.5)}
	p := NewPlanner(room, []layout.Edge{{From: 0, To: 1, Path: edge}})
	path := p.Plan([]Body{{At: edge[0], Goal: edge[2], Via: edge, Radius: 0.11}}).Trips[0].Path
	for i := 1; i < len(path)-1; i++ {
		if math.Abs(path.Corner(i)) >= geometry.SharpCorner || edge.DistanceTo(path[i]) > 0.15 {
			t.Fatalf("the path is %v", path)
		}
	}
}
