package viewer

import (
	"errors"
	"fmt"
	"slices"

	"quarry/msgs"
)

// A stop is the page's emergency stop.
type stop uint8

const (
	untouched stop = iota
	pressed
	released // but some driver has yet to say so
)

// command does what a button of the page says, or returns why not.
func (b *Board) command(name string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch name {
	case "stop":
		b.stop = pressed
		b.out.Estop(&msgs.Bool{Data: true})
	case "release":
		// Whoever pressed another stop may be standing among the robots.
		if b.stop == untouched {
			return errors.New("the emergency stop was not pressed on this page: release it where it was pressed")
		}
		b.stop = released
		b.out.Estop(&msgs.Bool{Data: false})
	case "start":
		if b.stopped() {
			return errors.New("release the emergency stop first")
		}
		if b.trouble != "" {
			return errors.New(b.trouble)
		}
		fallthrough
	case "pause", "reset":
		b.out.Command(&msgs.String{Data: name})
	default:
		return fmt.Errorf("there is no command %.40q", name)
	}
	return nil
}

// stopped reports whether an emergency stop is pressed, here or anywhere.
func (b *Board) stopped() bool {
	return b.stop == pressed || slices.ContainsFunc(b.drivers, func(s *msgs.DriverStatus) bool { return s != nil && s.Estop })
}

// repeatStop reaches nodes that start later. A latched topic would too, but
// would also hand them an old release after someone else's stop.
func (b *Board) repeatStop() {
	if b.stop == pressed {
		b.out.Estop(&msgs.Bool{Data: true})
	} else if !b.stopped() {
		b.stop = untouched
	}
}

// choose commits a person's move for one stage, or returns why not.
func (b *Board) choose(at turn, move int) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case !b.person:
		return errors.New("the evader plays by itself: its node's parameter person is not set")
	case move < 0 || move >= len(b.arena.Robots()[b.arena.Pursuers()].Moves):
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
