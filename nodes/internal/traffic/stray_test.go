package traffic

import (
	"slices"
	"testing"
)

func TestOnlyWhoHeadsForAStrayStands(t *testing.T) {
	const stray, oncoming, far = 0, 1, 2
	p := lattices(1, slices.Repeat([]string{"........."}, 9)...)
	bodies := moving(0.5, 0.5, 8.5, 0.5, 2.5, 1.5, 0.5, 1.5, 0.5, 7.5, 8.5, 7.5)
	for i := range bodies {
		bodies[i].Unguided = true
	}
	var d Dispatcher
	d.Add(p.Plan(bodies))
	for i, b := range bodies {
		if way := d.Grant(i); way == nil || way[len(way)-1] != b.Goal {
			t.Fatalf("body %d gets %v, and not its whole way", i, way)
		}
	}

	d.Report(stray, at(0.8, 0.7), false)
	if d.Recall(oncoming) {
		t.Error("a body stands for one that only cuts a corner")
	}
	d.Report(stray, at(1.2, 1.2), false)
	if !d.Recall(oncoming) || d.Grant(oncoming) != nil || d.Recall(stray) || d.Recall(far) {
		t.Error("the oncoming body alone should stand")
	}
	d.Report(stray, at(1.6, 0.55), false)
	if way := d.Grant(oncoming); way == nil || way[len(way)-1] != bodies[oncoming].Goal || d.Grant(oncoming) != nil {
		t.Errorf("once the stray is back, the oncoming body gets %v", way)
	}
}

func TestUnguidedBodiesFollowAndCrossEachOther(t *testing.T) {
	p := lattices(1, slices.Repeat([]string{"........."}, 9)...)
	for name, bodies := range map[string][]Body{
		"following": moving(4.5, 0.5, 8.5, 0.5, 2.5, 0.5, 6.5, 0.5),
		"crossing":  moving(0.5, 4.5, 8.5, 4.5, 7.5, 0.5, 7.5, 5.5),
	} {
		bodies[0].Unguided, bodies[1].Unguided = true, true
		if _, together := drive(t, p.room, bodies, p.Plan(bodies)); together < 0.4 {
			t.Errorf("%s: the bodies drove together for %.2f of the time", name, together)
		}
	}
}
