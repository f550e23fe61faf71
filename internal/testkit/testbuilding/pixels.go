package testbuilding

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"quarry/internal/geometry"
)

// The greys of Nav2's map saver.
const (
	Wall    = 0
	Unknown = 205
	Free    = 254
)

// Pixels are a map's image. Rows count from the bottom.
type Pixels struct {
	Columns, Rows int
	Resolution    float64
	Origin        geometry.Vec // the lower left corner of the first pixel
	Greys         []byte       // row by row
}

// Pixels draws the building's map.
func (b *Building) Pixels() *Pixels {
	const margin = 2.0
	shell := grown(geometry.Rect{Max: b.Size}, halfWall)
	bounds := b.boundsOnMap(append([]geometry.Rect{shell}, b.Leaks...)...)
	bounds = grown(bounds, margin)
	origin := geometry.Vec{X: math.Floor(bounds.Min.X), Y: math.Floor(bounds.Min.Y)}
	size := bounds.Max.Sub(origin).Scale(1 / b.Resolution)
	p := &Pixels{Columns: int(size.X), Rows: int(size.Y), Resolution: b.Resolution, Origin: origin}
	p.Greys = slices.Repeat([]byte{Unknown}, p.Columns*p.Rows)
	if b.FreeOutside {
		p.Greys = slices.Repeat([]byte{Free}, p.Columns*p.Rows)
	}
	b.paint(p, Wall, shell)
	b.paint(p, Free, slices.Concat(b.Rooms, b.Corridors, b.Doors, b.Leaks)...)
	b.paint(p, Wall, b.Furniture...)
	b.spoil(p)
	return p
}

// Save writes the building's map into a folder, as map.yaml and map.pgm, and returns the path of the first.
func (b *Building) Save(t testing.TB, dir string) string {
	t.Helper()
	return b.Pixels().Save(t, dir, "map")
}

func (b *Building) boundsOnMap(boxes ...geometry.Rect) geometry.Rect {
	bounds := Box(math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1))
	for _, r := range boxes {
		for _, corner := range []geometry.Vec{r.Min, r.Max, {X: r.Min.X, Y: r.Max.Y}, {X: r.Max.X, Y: r.Min.Y}} {
			at := b.OnMap(corner)
			bounds = Box(min(bounds.Min.X, at.X), min(bounds.Min.Y, at.Y), max(bounds.Max.X, at.X), max(bounds.Max.Y, at.Y))
		}
	}
	return bounds
}

func (b *Building) paint(p *Pixels, grey byte, boxes ...geometry.Rect) {
	for _, box := range boxes {
		bounds := b.boundsOnMap(box)
		left, bottom := p.At(bounds.Min)
		right, top := p.At(bounds.Max)
		for row := bottom; row <= top; row++ {
			for column := left; column <= right; column++ {
				if box.Contains(b.Own(p.Centre(column, row))) {
					p.Greys[row*p.Columns+column] = grey
				}
			}
		}
	}
}

// spoil adds the ragged walls and the specks.
func (b *Building) spoil(p *Pixels) {
	const proud, nearGap = 0.3, 0.6
	random, clean := rand.New(rand.NewPCG(b.Seed, 1)), slices.Clone(p.Greys)
	gaps := slices.Concat(b.Doors, b.Aisles)
	for i := p.Columns; i < len(clean)-p.Columns; i++ {
		if clean[i] != Free {
			continue
		}
		if b.Ragged && min(clean[i-1], clean[i+1], clean[i-p.Columns], clean[i+p.Columns]) == Wall && random.Float64() < proud {
			p.Greys[i] = Wall
		}
		if b.Specks == 0 || random.Float64() >= b.Specks {
			continue
		}
		at := b.Own(p.Centre(i%p.Columns, i/p.Columns))
		if !meetsAny(grown(geometry.Rect{Min: at, Max: at}, nearGap), gaps) {
			p.Greys[i] = []byte{Wall, Unknown}[random.IntN(2)]
		}
	}
}

// At returns the pixel that holds a point of the map.
func (p *Pixels) At(v geometry.Vec) (column, row int) {
	v = v.Sub(p.Origin).Scale(1 / p.Resolution)
	return int(math.Floor(v.X)), int(math.Floor(v.Y))
}

// Centre returns the middle of a pixel.
func (p *Pixels) Centre(column, row int) geometry.Vec {
	return p.Origin.Add(geometry.Vec{X: float64(column) + 0.5, Y: float64(row) + 0.5}.Scale(p.Resolution))
}

// Free reports whether a pixel is on the image, and free.
func (p *Pixels) Free(column, row int) bool {
	return column >= 0 && column < p.Columns && row >= 0 && row < p.Rows && p.Greys[row*p.Columns+column] == Free
}

// Save writes the pixels into a folder as a Nav2 map, NAME.yaml and NAME.pgm, and returns the path of the first.
func (p *Pixels) Save(t testing.TB, dir, name string) string {
	t.Helper()
	image := fmt.Appendf(nil, "P5 %d %d 255\n", p.Columns, p.Rows)
	for row := p.Rows - 1; row >= 0; row-- {
		image = append(image, p.Greys[row*p.Columns:][:p.Columns]...)
	}
	header := fmt.Appendf(nil, "image: %s.pgm\nresolution: %g\norigin: [%g, %g, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
		name, p.Resolution, p.Origin.X, p.Origin.Y)
	path := filepath.Join(dir, name)
	for ending, data := range map[string][]byte{".pgm": image, ".yaml": header} {
		if err := os.WriteFile(path+ending, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return path + ".yaml"
}
