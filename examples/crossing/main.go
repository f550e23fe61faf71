// Crossing shows how to solve and play a model of one's own: a vehicle that
// classifies a pedestrian's intent. Run it with
//
//	go run ./examples/crossing
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"

	"quarry/perception"
	"quarry/strategy"
)

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	intent, err := trainIntent()
	if err != nil {
		return err
	}
	blind, err := perception.New([]perception.Layer{{Weights: make([]float64, 4), Biases: []float64{1, 0}}}, nil)
	if err != nil {
		return err
	}
	for i, network := range []*perception.Network{blind, intent} {
		bounds, result, err := solveAndPlay(ctx, crossing{network})
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(out, "%-8s proved value in [%.2f, %.2f]; earns %.2f ± %.2f against an exploiting pedestrian\n",
			[]string{"blind:", "seeing:"}[i], bounds.Lower, bounds.Upper, result.MeanReturn, result.StandardError); err != nil {
			return err
		}
	}
	return nil
}

func solveAndPlay(ctx context.Context, m crossing) (bounds strategy.Bounds, result strategy.PlayResult, err error) {
	plan, err := strategy.Solve(ctx, m, strategy.SolveOptions{Epsilon: 0.05, Threads: 1})
	if err != nil {
		return bounds, result, err
	}
	if bounds, err = plan.Verify(); err != nil {
		return bounds, result, err
	}
	seed := uint64(1)
	result, err = strategy.Play(ctx, plan, strategy.PlayOptions{Episodes: 1000, Seed: &seed, Evader: strategy.Exploit})
	return bounds, result, err
}

// trainIntent learns from made-up samples, labelled by where the pedestrian will be in a stage.
func trainIntent() (*perception.Network, error) {
	const waiting, stepping, gone = 0, 1, 2
	random := rand.New(rand.NewPCG(1, 1))
	samples := make([]perception.Sample, 500)
	for i := range samples {
		fromLane, pace := 6.5*random.Float64()-3, 1.4*random.Float64()-0.1
		class := waiting
		if ahead := fromLane - pace; ahead < -laneWidth {
			class = gone
		} else if ahead < stride {
			class = stepping
		}
		samples[i] = perception.Sample{Input: []float64{fromLane, pace}, Class: class}
	}
	return perception.Train(samples, []string{"waiting", "stepping", "gone"})
}
