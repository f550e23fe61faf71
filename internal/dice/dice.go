// Package dice is the one source of chance in a game.
//
// A seeded roll depends only on the seed, the roller, the episode and the
// stage. So separate processes, and a process that restarts, roll exactly as
// one process playing the whole game would.
package dice

import (
	crypto "crypto/rand"
	"encoding/binary"
	"math/rand/v2"
)

// A Roller is a party whose rolls are independent of every other's.
type Roller uint64

// The parties that roll, each at most once a stage.
const (
	Start   Roller = iota // the first state, at stage 0
	World                 // the outcome of a stage
	Pursuer               // the pursuer's move
	Evader                // the evader's move
)

// Roll returns a number in [0, 1). Episodes and stages count from 0. With a
// nil seed the number comes from the operating system: a mixed strategy whose
// seed is known is a pure one.
func Roll(seed *uint64, who Roller, episode, stage int) float64 {
	var key [32]byte
	if seed == nil {
		_, _ = crypto.Read(key[:]) // documented never to fail
	} else {
		for i, word := range []uint64{*seed, uint64(who), uint64(episode), uint64(stage)} {
			binary.LittleEndian.PutUint64(key[8*i:], word)
		}
	}
	return rand.New(rand.NewChaCha8(key)).Float64()
}

// Pick returns the index of the item that roll lands on. Weights are
// probabilities; it returns -1 if roll lands in what they lack of 1.
func Pick[T any](items []T, weight func(T) float64, roll float64) int {
	const roundingError = 1e-9
	total, last := 0.0, -1
	for i, item := range items {
		if w := weight(item); w > 0 {
			total, last = total+w, i
			if roll < total {
				return i
			}
		}
	}
	if total >= 1-roundingError {
		return last
	}
	return -1
}
