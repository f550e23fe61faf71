package main

import (
	"math"
	"slices"
	"strings"

	"quarry/game"
)

func (in *inspector) robotsAndNetwork(a *game.Arena) {
	for _, robot := range a.Robots() {
		in.Robots = append(in.Robots, robot.Name)
	}
	in.say("Robots:        %s\n", strings.Join(in.Robots, ", "))
	in.Layers = []int{a.Network().Inputs()}
	in.say("Network:       %d", in.Layers[0])
	for _, layer := range a.Network().Layers() {
		in.Layers = append(in.Layers, len(layer.Biases))
		in.say("-%d", len(layer.Biases))
	}
	in.say("\n")
}

func (in *inspector) regions(a *game.Arena) {
	evader := a.Robots()[a.Pursuers()].Starts[0]
	regions, err := a.Regions(evader)
	if err != nil {
		in.say("Regions:       unknown: %v\n", err)
		return
	}
	in.Regions, in.Classes = new(len(regions)), make([]classFacts, a.Network().Classes())
	for _, r := range regions {
		sofar := in.Classes[r.Class]
		in.Classes[r.Class] = classFacts{r.Class, a.Network().Name(r.Class), sofar.Regions + 1, sofar.Area + r.Area()}
	}
	in.Classes = slices.DeleteFunc(in.Classes, func(c classFacts) bool { return c.Regions == 0 })
	in.say("Regions:       %d, in %d classes", len(regions), len(in.Classes))
	if a.Network().Inputs() > 2 {
		in.say(", with the evader at [%g, %g]", evader.X, evader.Y)
	}
	in.say("\n")
	if a.Network().Names() != nil && !a.ClassesArePlaces() {
		for _, c := range in.Classes {
			in.say("               class %d, %q: %.2f m²\n", c.Class, c.Name, c.Area)
		}
	}
}

func (in *inspector) mistakes(a *game.Arena) {
	m, known := a.Mistakes()
	if !known {
		in.say("Misclassified: unknown, for the classes are not the arena's cells or places\n")
		return
	}
	in.MisclassifiedArea, in.FreeArea = &m.Area, m.FreeArea
	about := ""
	if !m.Exact {
		about = "about "
	}
	in.say("Misclassified: %s%.4f m² of %.4g m² of free floor\n", about, m.Area, m.FreeArea)
	if !a.ClassesArePlaces() {
		return
	}
	places := a.Layout().Places
	in.MisclassifiedPlaces = []int{}
	for i, place := range places {
		if class := a.Network().Classify(place.At.X, place.At.Y); class != i {
			in.MisclassifiedPlaces = append(in.MisclassifiedPlaces, place.ID)
			in.say("               place %d is taken for place %d; a plan allows for that\n", place.ID, places[class].ID)
		}
	}
}

func (in *inspector) tolerance(a *game.Arena) {
	t := a.Tolerance()
	in.Tolerance = &t.Metres
	shown := math.Floor(t.Metres*1000) / 1000
	switch {
	case !t.Complete:
		in.ToleranceKind = "unlisted"
		in.say("Tolerance:     none can be promised: the moves reach too many positions to list, and some may lie on a boundary\n")
		return
	case t.Exact:
		in.ToleranceKind = "exact"
		in.say("Tolerance:     %.3f m, over %d positions", shown, t.Positions)
	default:
		in.ToleranceKind = "lower_bound"
		in.say("Tolerance:     at least %.3f m, proved for %d placings of the robots", shown, t.Positions)
	}
	remedy := "move the starts away from the edges between classes"
	if place, found := a.Layout().PlaceNear(t.Tightest); found {
		in.say("; it is least at place %d, at [%.2f, %.2f]\n", place.ID, t.Tightest.X, t.Tightest.Y)
		remedy = "move that place away from the edge of its class, or train the network on poses around it"
	} else {
		in.say("; it is least with the pursuer at [%g, %g]\n", t.Tightest.X, t.Tightest.Y)
	}
	const hardToHold = 0.01 // metres
	if t.Metres < hardToHold {
		in.say("               A robot can hardly stand so exactly: %s.\n", remedy)
	}
}
