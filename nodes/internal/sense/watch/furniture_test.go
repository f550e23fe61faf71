package watch_test

import (
	"math"
	"strings"
	"testing"

	"quarry/internal/geometry"
)

var roundTheRoom = []geometry.Vec{at(6, 1), at(6, 5), at(1, 5), at(1, 1)}

// guarded has two more robots in corners, so that nobody can keep behind something in the middle.
func guarded(s site, seed int) *rig {
	return s.rig(seeded(realLasers, seed), at(1, 1), at(6.6, 5.6), at(6.6, 0.4))
}

// tourDismissing drives round, and dismisses each sighting but those of somebody. It returns how many there were.
func (r *rig) tourDismissing() (dismissed int) {
	handled := 0
	r.drive(func() {
		for _, s := range r.seen[handled:] {
			if len(r.world.Walkers) == 0 || s.At.Distance(r.world.Walkers[0].At) > 0.2 {
				r.Dismiss(s)
				dismissed++
				break
			}
		}
		handled = len(r.seen)
	}, roundTheRoom...)
	return dismissed
}

func TestWhatIsDismissedOnceLetsTheSearchEndClear(t *testing.T) {
	s := newSite(7, 6)
	for name, furnish := range map[string]func(*rig){
		"a crate":                func(r *rig) { r.world.Boxes = []geometry.Rect{box(3, 2.5, 3.6, 3.1)} },
		"a large crate":          func(r *rig) { r.world.Boxes = []geometry.Rect{box(3, 2.5, 4.2, 3.5)} },
		"a crate against a wall": func(r *rig) { r.world.Boxes = []geometry.Rect{box(3, 5.4, 3.8, 6)} },
		"a bin":                  func(r *rig) { r.world.Bodies = []geometry.Disc{{At: at(3.5, 3), Radius: 0.25}} },
	} {
		for seed := range *runs {
			r := s.rig(seeded(realLasers, seed), at(1, 1))
			furnish(r)
			dismissed := r.tourDismissing()
			if dismissed != 1 || !r.NeverSeen().Empty() {
				t.Errorf("%s, seed %d: %d dismissals, and %v never seen", name, seed, dismissed, r.NeverSeen().Rects())
			}
			again := guarded(s, seed)
			furnish(again)
			if err := again.Restore(r.Furniture()); err != nil {
				t.Fatal(err)
			}
			if dismissed := again.tourDismissing(); dismissed > 0 || !again.Clear() {
				t.Errorf("%s, seed %d, after a restart: %d dismissals, and %.2f m² unseen", name, seed, dismissed, again.Unseen().Area())
			}
		}
	}
}

func TestFurnitureIsNoCloakForSomebodyBesideIt(t *testing.T) {
	s, crate := newSite(7, 6), box(3, 2.5, 3.6, 3.1)
	for seed := range 2 * *runs {
		r := guarded(s, seed)
		r.world.Boxes = []geometry.Rect{crate}
		where, away := at(3.3, 2.8), geometry.Polar(0.005, 2*math.Pi*r.random.Float64())
		for crate.Distance(where) < rules.Radius+0.05 {
			where = where.Add(away)
		}
		r.world.AddWalker(where).Heading = 2 * math.Pi * r.random.Float64()
		r.tourDismissing()
		if !r.sighted(where) || r.Clear() {
			t.Errorf("seed %d, at %s: sighted %v, clear %v", seed, geometry.Format(where), r.sighted(where), r.Clear())
		}
	}
}

func TestACrateInADoorwayDoesNotWriteOffTheRoomBehind(t *testing.T) {
	r := newSite(7.6, 6, box(6, 0, 6.2, 2.5), box(6, 3.4, 6.2, 6), box(6.2, 0, 7.6, 2), box(6.2, 4, 7.6, 6)).rig(realLasers, at(4, 3))
	r.world.Bodies = []geometry.Disc{{At: at(5.9, 2.95), Radius: 0.4}}
	r.Learn(true)
	r.drive(nil, at(5, 1), at(4, 3), at(5, 5))
	if !r.NeverSeen().Has(at(7, 3)) || r.Clear() {
		t.Error("the room counts as seen")
	}
}

func TestAChairIsLearntAndForgottenWhenItHasGone(t *testing.T) {
	r := guarded(newSite(7, 6), 0)
	for _, leg := range []geometry.Vec{at(3, 1.6), at(3.4, 1.6), at(3, 2), at(3.4, 2)} {
		r.world.Bodies = append(r.world.Bodies, geometry.Disc{At: leg, Radius: 0.015})
	}
	r.Learn(true)
	r.drive(nil, roundTheRoom...)
	r.Learn(false)
	r.Forget()
	r.drive(nil, roundTheRoom...)
	r.wantNoSighting(t)
	if !r.Clear() || len(r.Obstacles()) < 4 {
		t.Fatalf("%.2f m² are unseen among %d obstacles", r.Unseen().Area(), len(r.Obstacles()))
	}
	r.world.Bodies = nil
	r.drive(nil, at(3.2, 1.3), at(3.2, 2.5))
	if len(r.Obstacles()) > 0 {
		t.Errorf("%d obstacles are left", len(r.Obstacles()))
	}
}

func TestBadFurnitureIsRefusedAndLosesNothing(t *testing.T) {
	r, good := newSite(5, 5).rig(realLasers, at(1, 1)), `{"version":1,"surfaces":[[2,2]],"thin":[[3,3]]}`+"\n"
	if err := r.Restore([]byte(good)); err != nil {
		t.Fatal(err)
	}
	for text, cause := range map[string]string{"": "no list", `{"version":2}`: "later release", `{"version":1,"thin":[[9,9]]}`: "off the map"} {
		err := r.Restore([]byte(text))
		if err == nil || !strings.Contains(err.Error(), cause) || string(r.Furniture()) != good {
			t.Errorf("%q gives %v, and leaves %s", text, err, r.Furniture())
		}
	}
}
