package poselog

import (
	"slices"
	"strconv"

	"quarry/game"
)

// NumberByPlace makes the classes a graph's places, if that is what the labels
// mean: each is the id of a place, and most poses are nearest to their own.
// Labels that only look like ids, such as the numbers of rooms, are left alone.
func (log *Log) NumberByPlace(g *game.Graph) {
	var ids []string
	for _, place := range g.Places {
		ids = append(ids, strconv.Itoa(place.ID))
	}
	placeOf, nearOwn := map[int]int{}, 0
	for _, s := range log.Samples {
		if _, met := placeOf[s.Class]; !met {
			label := strconv.Itoa(s.Class)
			if log.Names != nil {
				label = log.Names[s.Class]
			}
			if placeOf[s.Class] = slices.Index(ids, label); placeOf[s.Class] < 0 {
				return
			}
		}
		if g.Nearest(game.Point{X: s.Input[0], Y: s.Input[1]}) == placeOf[s.Class] {
			nearOwn++
		}
	}
	if 2*nearOwn <= len(log.Samples) {
		return
	}
	log.Names = ids
	for i, s := range log.Samples {
		log.Samples[i].Class = placeOf[s.Class]
	}
}
