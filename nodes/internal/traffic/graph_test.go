package traffic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/layout"
)

// A building is a random maze of passages in which no two robots can pass, with some loops, and a few rooms.
type building struct {
	*Planner
	places []geometry.Vec
	edges  []layout.Edge
}

func newBuilding(random *rand.Rand) building {
	const pitch = 5 // cells from one place to the next
	cell := 0.34 + 0.16*random.Float64()
	columns, rows := 2+random.IntN(3), 2+random.IntN(2)
	floor := make([][]byte, pitch*rows)
	for y := range floor {
		floor[y] = slices.Repeat([]byte{'#'}, pitch*columns)
	}
	var b building
	dig := func(x0, y0, x1, y1 int) {
		for y := min(y0, y1); y <= max(y0, y1); y++ {
			for x := min(x0, x1); x <= max(x0, x1); x++ {
				floor[len(floor)-1-y][x] = '.'
			}
		}
	}
	middle := func(x, y int) geometry.Vec { return at(float64(x)+0.5, float64(y)+0.5).Scale(cell) }
	cellOf := func(i int) (x, y int) { return pitch*(i%columns) + 2, pitch*(i/columns) + 2 }
	link := func(i, j int) {
		x0, y0 := cellOf(i)
		x1, y1 := cellOf(j)
		dig(x0, y0, x1, y0)
		dig(x1, y0, x1, y1)
		path := slices.Compact(geometry.Path{middle(x0, y0), middle(x1, y0), middle(x1, y1)})
		b.edges = append(b.edges, layout.Edge{From: i, To: j, Path: path}, layout.Edge{From: j, To: i, Path: path.Reversed()})
	}
	rooms := random.Perm(columns * rows)[:2]
	for i := range columns * rows {
		x, y := cellOf(i)
		if b.places = append(b.places, middle(x, y)); slices.Contains(rooms, i) {
			dig(x-2, y-2, x+1, y+1)
		}
		var earlier []int
		if i%columns > 0 {
			earlier = append(earlier, i-1)
		}
		if i >= columns {
			earlier = append(earlier, i-columns)
		}
		if len(earlier) == 2 {
			earlier = append(earlier, i-columns-1) // round a corner
		}
		for n, k := range random.Perm(len(earlier)) {
			if n == 0 || random.IntN(8) == 0 {
				link(i, earlier[k])
			}
		}
	}
	var text []string
	for _, row := range floor {
		text = append(text, string(row))
	}
	room, _ := draw(cell, text...)
	b.Planner = NewPlanner(room, b.edges)
	return b
}

// hunt plays stages of random moves, in which robots share and swap places, and now and then sends all to new starts.
func (b building) hunt(t testing.TB, random *rand.Rand, stages int) {
	places := random.Perm(len(b.places))[:min(2+random.IntN(4), len(b.places))]
	var bodies []Body
	for _, place := range places {
		bodies = append(bodies, Body{At: b.places[place], Radius: 0.09 + 0.03*random.Float64()})
	}
	for stage := range stages {
		for i := range bodies {
			leaving := slices.DeleteFunc(slices.Clone(b.edges), func(e layout.Edge) bool { return e.From != places[i] })
			switch k := random.IntN(len(leaving) + 1); {
			case stage%5 == 4:
				places[i], bodies[i].Via = random.IntN(len(b.places)), nil
			case k < len(leaving):
				places[i], bodies[i].Via = leaving[k].To, leaving[k].Path
			default:
				bodies[i].Via = nil
			}
			bodies[i].Goal = b.places[places[i]]
		}
		schedule := b.Plan(bodies)
		ends, _ := drive(t, b.room, bodies, schedule)
		for i := range bodies {
			// Robots that share a place in a passage stand in a row.
			if schedule.Short || ends[i].Distance(bodies[i].Goal) > 0.48*float64(len(bodies)-1) {
				t.Fatalf("%+v: body %d ends at %v (short: %v)", bodies, i, ends[i], schedule.Short)
			}
		}
		for i := range bodies {
			bodies[i].At = ends[i]
		}
	}
}

func TestRandomBuildingsHaveNoDeadlock(t *testing.T) {
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		newBuilding(random).hunt(t, random, 10)
	}
}

// BenchmarkRandomBuildings plans and drives ten stages in a new building for each iteration.
func BenchmarkRandomBuildings(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		newBuilding(random).hunt(b, random, 10)
	}
}

func TestARobotKeepsToOneWayEdgesOnItsWayToAStart(t *testing.T) {
	room, _ := draw(1, "...", "...", "...")
	places := []geometry.Vec{at(0.5, 0.5), at(2.5, 0.5), at(2.5, 2.5)}
	var edges []layout.Edge
	for i := range places {
		edges = append(edges, layout.Edge{From: i, To: (i + 1) % 3, Path: geometry.Path{places[i], places[(i+1)%3]}})
	}
	path := NewPlanner(room, edges).Plan([]Body{{At: places[0], Goal: places[2], Radius: 0.11}}).Trips[0].Path
	if path.DistanceTo(places[1]) > 0.25 {
		t.Errorf("the path is %v", path)
	}
}
