package poselog

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"quarry/internal/input/badinput"
	"quarry/perception"
)

// holdOutEvery fifth pose of each class is kept from training.
const holdOutEvery = 5

// A Trial is how a network did on poses that it was not trained on.
type Trial struct {
	HeldOut    int
	Accuracy   float64
	Confusions []Confusion // the commonest first
	Rare       []string    // the labels with too few poses to hold one out: often slips of the keyboard
}

// A Confusion counts the held-out poses with one label that were given another.
type Confusion struct {
	Label     string `json:"label"`
	Predicted string `json:"predicted"`
	Count     int    `json:"count"`
}

// Learn trains a network on four fifths of each class, and tries it on the rest.
func (log *Log) Learn() (*perception.Network, Trial, error) {
	training, heldOut := log.split()
	if len(heldOut) == 0 {
		return nil, Trial{}, badinput.Errorf("%s: there are too few poses to hold any out: log at least %d with one label", log.File, holdOutEvery)
	}
	network, err := perception.Train(training, log.Names)
	if err != nil {
		return nil, Trial{}, badinput.Errorf("%s: %w", log.File, err)
	}
	trial := try(network, heldOut)
	counts := make([]int, network.Classes())
	for _, s := range log.Samples {
		counts[s.Class]++
	}
	for class, count := range counts {
		if count > 0 && count < holdOutEvery {
			trial.Rare = append(trial.Rare, network.Name(class))
		}
	}
	return network, trial, nil
}

func (log *Log) split() (training, heldOut []perception.Sample) {
	// Sorting first makes the result the same whatever the order of the rows.
	samples := slices.SortedFunc(slices.Values(log.Samples), func(a, b perception.Sample) int {
		return cmp.Or(slices.Compare(a.Input, b.Input), a.Class-b.Class)
	})
	met := map[int]int{}
	for _, i := range rand.New(rand.NewPCG(3, 4)).Perm(len(samples)) {
		s := samples[i]
		if met[s.Class]++; met[s.Class]%holdOutEvery == 0 {
			heldOut = append(heldOut, s)
		} else {
			training = append(training, s)
		}
	}
	return training, heldOut
}

func try(network *perception.Network, samples []perception.Sample) Trial {
	counts, right := map[[2]int]int{}, 0
	for _, s := range samples {
		if class := network.Classify(s.Input...); class == s.Class {
			right++
		} else {
			counts[[2]int{s.Class, class}]++
		}
	}
	t := Trial{HeldOut: len(samples), Accuracy: float64(right) / float64(len(samples)), Confusions: []Confusion{}}
	for pair, count := range counts {
		t.Confusions = append(t.Confusions, Confusion{network.Name(pair[0]), network.Name(pair[1]), count})
	}
	slices.SortFunc(t.Confusions, func(a, b Confusion) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(a.Label, b.Label), cmp.Compare(a.Predicted, b.Predicted))
	})
	return t
}
