package strategy_test

import (
	"context"
	"fmt"
	"log"

	"quarry/game"
	"quarry/strategy"
)

func ExampleSolve() {
	model, err := game.Load("../config/games/hall.yaml")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := strategy.Solve(context.Background(), model, strategy.SolveOptions{Epsilon: 0.05})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: the game is worth about %.0f\n", plan.Ending(), plan.Bounds().Lower)
	// Output: converged: the game is worth about 38
}

func ExampleVerify() {
	bounds, err := strategy.Verify("testdata/v1-arena.plan")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the value lies between %.1f and %.1f\n", bounds.Lower, bounds.Upper)
	// Output: the value lies between 37.2 and 39.0
}

func ExamplePursuer() {
	plan, err := strategy.ReadPlan("testdata/v1-arena.plan")
	if err != nil {
		log.Fatal(err)
	}
	model, pursuer := plan.Model(), strategy.NewPursuer(plan, strategy.PlayerOptions{})
	first := game.AgentStateOf(model, model.Start()[0].State)
	if err := pursuer.Begin(0, first); err != nil {
		log.Fatal(err)
	}
	decision, err := pursuer.Decide()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d actions, and a belief of size %d\n", len(decision.Strategy), len(decision.Belief))
	// Output: 3 actions, and a belief of size 1
}
