package viewer

import (
	"math"
	"slices"

	"quarry/internal/geometry"
	"quarry/internal/scene"
	"quarry/internal/scene/floorplan"
	"quarry/msgs"
)

// A logbook holds one search's tracks and sightings, in bounded memory.
type logbook struct {
	tracks    [][]waypoint // by robot
	spacing   float64      // in metres, between waypoints
	sightings []sighting
}

type waypoint struct {
	Seconds float64 `json:"seconds"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
}

// A sighting stands for all that were made near its waypoint, which is the first's.
type sighting struct {
	waypoint
	LastSeconds float64 `json:"last_seconds"`
	Count       int     `json:"count"`
}

func newLogbook(robots int) logbook { return logbook{tracks: make([][]waypoint, robots), spacing: 0.1} }

func thousandths(x float64) float64 { return math.Round(1000*x) / 1000 }

func waypointOf(seconds float64, at geometry.Vec) waypoint {
	return waypoint{thousandths(seconds), thousandths(at.X), thousandths(at.Y)}
}

func (w waypoint) at() geometry.Vec { return geometry.Vec{X: w.X, Y: w.Y} }

func (l *logbook) track(robot int, seconds float64, at geometry.Vec) {
	const most = 10000
	track := l.tracks[robot]
	if len(track) > 0 && track[len(track)-1].at().Distance(at) < l.spacing {
		return
	}
	if len(track) == most {
		for i := range most / 2 {
			track[i] = track[2*i]
		}
		track, l.spacing = track[:most/2], min(2*l.spacing, 1)
	}
	l.tracks[robot] = append(track, waypointOf(seconds, at))
}

func (l *logbook) sight(seconds float64, at geometry.Vec) {
	const near, most = 0.3, 1000
	i := slices.IndexFunc(l.sightings, func(s sighting) bool { return s.at().Distance(at) < near })
	if i < 0 {
		l.sightings = append(l.sightings[max(len(l.sightings)+1-most, 0):], sighting{waypoint: waypointOf(seconds, at)})
		i = len(l.sightings) - 1
	}
	l.sightings[i].LastSeconds = thousandths(seconds)
	l.sightings[i].Count++
}

// drawing shares nothing with the logbook.
func (l *logbook) drawing(status *msgs.SearchStatus) (d scene.Search) {
	for _, track := range l.tracks {
		var path geometry.Path
		for _, w := range track {
			path = append(path, w.at())
		}
		d.Tracks = append(d.Tracks, path)
	}
	for _, s := range l.sightings {
		d.Sightings = append(d.Sightings, s.at())
	}
	if status.Outcome == msgs.SearchStatusFound {
		d.Found = new(point(status.Position.Point))
	}
	return d
}

// A region is the occupied cells of a grid. It is traced only when it is asked for, and has changed.
type region struct {
	grid   *msgs.OccupancyGrid // may be nil
	traced []geometry.Path
}

func (r *region) take(grid *msgs.OccupancyGrid) {
	info := grid.Info
	fits := uint64(info.Width)*uint64(info.Height) == uint64(len(grid.Data)) && len(grid.Data) > 0
	if !fits || !(info.Resolution > 0) || !sound(float64(info.Resolution), info.Origin.Position.X, info.Origin.Position.Y) {
		return
	}
	if r.grid == nil || r.grid.Info != info || !slices.Equal(r.grid.Data, grid.Data) {
		*r = region{grid: grid}
	}
}

// outline goes round the region's pieces one way, and round their holes the other.
func (r *region) outline() []geometry.Path {
	if r.grid == nil || r.traced != nil {
		return r.traced
	}
	info := r.grid.Info
	columns, rows, origin := int(info.Width), int(info.Height), point(info.Origin.Position)
	bounds := geometry.Rect{Min: origin, Max: origin.Add(scene.XY(float64(columns), float64(rows)).Scale(float64(info.Resolution)))}
	r.traced = floorplan.OfPixels(bounds, columns, rows, func(column, row int) bool { return r.grid.Data[row*columns+column] > 0 }).Outline()
	return r.traced
}

func (r *region) area() (area float64) {
	if r.grid == nil {
		return 0
	}
	side := float64(r.grid.Info.Resolution)
	for _, cell := range r.grid.Data {
		if cell > 0 {
			area += side * side
		}
	}
	return area
}
