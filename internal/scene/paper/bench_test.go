package paper_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"quarry/internal/geometry"
	"quarry/internal/input/navmap"
	"quarry/internal/layout"
	"quarry/internal/scene"
	"quarry/internal/scene/paper"
	"quarry/internal/testkit/testbuilding"
)

// BenchmarkSheet draws twelve panels of a turned and ragged floor of 1,500 m², in which a raster shrinks.
func BenchmarkSheet(b *testing.B) {
	building := testbuilding.New(3, 1500)
	m, err := navmap.Load(building.Save(b, b.TempDir()))
	if err != nil {
		b.Fatal(err)
	}
	var runs []geometry.Rect
	corner := func(column, row int) geometry.Vec {
		return m.Bounds().Min.Add(scene.XY(float64(column), float64(row)).Scale(m.Resolution))
	}
	for row := range m.Height {
		for left, right := 0, 0; right <= m.Width; right++ {
			if right == m.Width || m.Free(right, row) {
				if right > left {
					runs = append(runs, geometry.Rect{Min: corner(left, row), Max: corner(right, row+1)})
				}
				left = right + 1
			}
		}
	}
	floor := geometry.NewFloor(m.Bounds(), runs)
	site := &layout.Layout{Floor: floor, Sight: floor, Range: 5.5, Robots: []layout.Robot{{Starts: building.Starts(1)}}}
	var sheet paper.Figure
	for b.Loop() {
		g := scene.NewGround(site)
		var panels []paper.Figure
		for i := range 12 {
			s := g.Scene(g.Fit(240, 240))
			s.Raster(scene.Layer{Name: "unseen", Level: scene.ShadeLevel}, scene.BeliefColour, m.Bounds(), m.Width, m.Height,
				func(column, row int) bool { return m.Free(column, row) && 12*column > i*m.Width })
			s.Light(site.Robots[0].Starts)
			s.Team(site.Robots[0].Starts)
			panels = append(panels, paper.Map(s))
		}
		sheet = paper.Grid(4, 14, panels...)
		if err := sheet.WritePNG(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
	file, err := os.Create(filepath.Join(b.ArtifactDir(), "sheet.png"))
	if err != nil || sheet.WritePNG(file) != nil || file.Close() != nil {
		b.Fatal("cannot keep the sheet", err)
	}
}
