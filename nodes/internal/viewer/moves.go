package viewer

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"quarry/game"
	"quarry/msgs"
)

// An offer is the moves that a person may choose from.
type offer struct {
	Paths [][]game.Point // by move, with both ends
	Steps []game.Point   // what each asks for, which a wall may prevent
	Stay  int            // a move that goes nowhere, or -1

	// Where there are places.
	Names   []string // of the place that each move leads to
	Towards []int    // for each place, the first of the fewest moves that reach it, or -1
}

func (b *Board) evaderAt() game.Point { return point(b.state.Robots[b.arena.Pursuers()].Position) }

func (b *Board) offer() *offer {
	o, evader := new(offer), b.arena.Pursuers()
	for move := range b.arena.Moves(evader, b.evaderAt()) {
		o.Paths = append(o.Paths, b.arena.Path(evader, b.evaderAt(), move))
		o.Steps = append(o.Steps, b.arena.Displacement(evader, b.evaderAt(), move))
	}
	o.Stay = slices.IndexFunc(o.Paths, func(path []game.Point) bool { return path[0] == path[len(path)-1] })
	graph := b.ground.Graph
	if len(graph.Places) == 0 {
		return o
	}
	o.Towards = slices.Repeat([]int{-1}, len(graph.Places))
	var reached []int
	reach := func(place, move int) {
		if o.Towards[place] < 0 {
			o.Towards[place], reached = move, append(reached, place)
		}
	}
	for move, path := range o.Paths {
		place := graph.Nearest(path[len(path)-1])
		o.Names = append(o.Names, strconv.Itoa(graph.Places[place].ID))
		reach(place, move)
	}
	for ; len(reached) > 0; reached = reached[1:] {
		for _, edge := range graph.Places[reached[0]].Edges {
			reach(graph.Edges[edge].To, o.Towards[reached[0]])
		}
	}
	return o
}

type choice struct {
	Turn turn
	Move int
}

func (b *Board) page() string { return "index.html" }

func (b *Board) route(mux *http.ServeMux) {
	mux.HandleFunc("POST /choice", obey(func(order choice) error { return b.choose(order.Turn, order.Move) }))
}

// choose commits a person's move for one stage, or returns why not.
func (b *Board) choose(at turn, move int) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case !b.person:
		return errors.New("the evader plays by itself: its node's parameter person is not set")
	case move < 0 || move >= b.arena.Moves(b.arena.Pursuers(), b.evaderAt()):
		return fmt.Errorf("the evader has no move %d", move)
	case at != turnOf(b.state) || !b.choosing():
		return errors.New("it is not the time to choose that move")
	case b.committed():
		return errors.New("this stage's move is already committed")
	}
	b.choice = &msgs.Choice{Game: at.Game, Episode: at.Episode, Stage: at.Stage, Move: int32(move)}
	b.repeatChoice()
	return nil
}

func (b *Board) choosing() bool {
	s := b.state
	return b.trouble == "" && s.Running && s.Hold == "" && s.Stage.Phase == msgs.StageChoosing && !b.stopped()
}

func (b *Board) committed() bool {
	return b.choice != nil && turn{b.choice.Game, b.choice.Episode, b.choice.Stage} == turnOf(b.state)
}

// repeatChoice goes on until the stage does, as the evader's node may not have been ready.
func (b *Board) repeatChoice() {
	if b.committed() && b.state.Stage.Phase == msgs.StageChoosing {
		b.out.Choice(b.choice)
	}
}
