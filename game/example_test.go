package game_test

import (
	"fmt"
	"log"

	"quarry/game"
)

func ExampleLoad() {
	model, err := game.Load("../config/games/grid3x3.yaml")
	if err != nil {
		log.Fatal(err)
	}
	first := model.Start()[0].State
	fmt.Println(model.PursuerActions(game.AgentStateOf(model, first)), "actions against", model.EvaderActions(first))
	// Output: 8 actions against 4
}

func ExampleSnap() {
	x := 0.1
	fmt.Println(x+0.2, game.Snap(x+0.2))
	// Output: 0.30000000000000004 0.3
}
