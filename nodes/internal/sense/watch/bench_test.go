package watch_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"quarry/internal/geometry"
	"quarry/msgs"
)

// The floor is 40 m by 25, in rooms with a door on each side, so most of it is unseen and the edge of that is long.
func BenchmarkTwelveLasersOnAThousandSquareMetres(b *testing.B) {
	const lasers, rounds = 12, 50
	var walls []geometry.Rect
	for x := 0.0; x < 40; x += 8 {
		for y := 0.0; y < 25; y += 5 {
			walls = append(walls, box(x, y, x+3.4, y+0.1), box(x+4.6, y, x+8, y+0.1), box(x, y, x+0.1, y+2), box(x, y+3, x+0.1, y+5), box(x+5, y+3, x+6, y+3.6))
		}
	}
	var starts []geometry.Vec
	for _, room := range rand.New(rand.NewPCG(0, 0)).Perm(25)[:lasers] {
		starts = append(starts, at(8*float64(room%5)+3.5, 5*float64(room/5)+2.4))
	}
	r := newSite(40, 25, walls...).rig(realLasers, starts...)
	var scans [rounds * lasers]*msgs.LaserScan
	for i := range scans {
		scans[i] = r.world.LaserScan(i%lasers, r.beams, msgs.Time{})
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		m := scans[i%len(scans)]
		r.time += period / lasers
		m.Header.Stamp = stampOf(r.time)
		r.locate(i % lasers)
		r.OnScan(i%lasers, r.time+lag, m)
	}
	if _, err := r.firstLaser(); err != nil && b.N > lasers {
		b.Fatal(err)
	}
	b.ReportMetric(b.Elapsed().Seconds()/(time.Duration(b.N)*period/lasers).Seconds(), "cores")
}
