package perception

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"quarry/perception/internal/training"
)

// The limits that keep [Train] to seconds.
const (
	maxTrainedClasses = 256
	maxTrainedSamples = 4000
)

// A Sample is an input and the class that it should have.
type Sample struct {
	Input []float64
	Class int
}

// Train fits a network with one hidden layer to samples, of which it uses at
// most 4000, spread over the classes. A class with no samples is never
// chosen. Names is nil or names every class. The same samples always give the
// same network.
func Train(samples []Sample, names []string) (*Network, error) {
	byClass, err := groupByClass(samples)
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(1, 2))
	reader := standardiser(samples)
	problem := training.Problem{Decay: 1e-5, Iterations: 300}
	rows := map[int]int{}
	share := fairShare(byClass)
	for class, members := range byClass {
		if len(members) == 0 {
			continue
		}
		random.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
		for _, member := range members[:min(share, len(members))] {
			input := make([]float64, reader.outputs())
			reader.apply(input, member)
			problem.Inputs, problem.Labels = append(problem.Inputs, input), append(problem.Labels, problem.Classes)
		}
		rows[class] = problem.Classes
		problem.Classes++
	}
	if problem.Classes < 2 || problem.Classes > maxTrainedClasses {
		return nil, fmt.Errorf("training needs from 2 to %d different classes, and has %d", maxTrainedClasses, problem.Classes)
	}
	problem.Hidden = scatteredUnits(problem.Inputs, random)
	fit, err := training.Solve(problem)
	if err != nil {
		return nil, err
	}
	layers := join([]part{partOf(reader, fit)})
	layers[1] = layers[1].rearranged(rows, max(len(byClass), len(names)))
	return New(layers, names)
}

func groupByClass(samples []Sample) (byClass [][][]float64, err error) {
	if len(samples) == 0 {
		return nil, errors.New("there are no samples to learn from")
	}
	for i, s := range samples {
		if len(s.Input) == 0 || len(s.Input) != len(samples[0].Input) || !(floats.Norm(s.Input, 1) <= maxWeight) {
			return nil, fmt.Errorf("sample %d has the input %v: all must be finite and equally long", i, s.Input)
		}
		if s.Class < 0 || s.Class >= maxWidth {
			return nil, fmt.Errorf("sample %d has the class %d: it must be from 0 to %d", i, s.Class, maxWidth-1)
		}
		for len(byClass) <= s.Class {
			byClass = append(byClass, nil)
		}
		byClass[s.Class] = append(byClass[s.Class], s.Input)
	}
	return byClass, nil
}

// fairShare is the most samples to take from one class. A robot that stood
// still for an hour then does not crowd out the rooms that it drove through.
func fairShare(byClass [][][]float64) int {
	for share := maxTrainedSamples; share > 1; share-- {
		taken := 0
		for _, members := range byClass {
			taken += min(share, len(members))
		}
		if taken <= maxTrainedSamples {
			return share
		}
	}
	return 1
}

// standardiser returns the layer that gives each input a mean of 0 and a spread of 1.
func standardiser(samples []Sample) Layer {
	const leastSpread = 0.01
	width := len(samples[0].Input)
	l := Layer{Weights: make([]float64, width*width), Biases: make([]float64, width)}
	column := make([]float64, len(samples))
	for i := range width {
		for j, s := range samples {
			column[j] = s.Input[i]
		}
		mean, spread := stat.PopMeanStdDev(column, nil)
		l.row(i)[i] = 1 / max(spread, leastSpread)
		l.Biases[i] = -mean * l.row(i)[i]
	}
	return l
}

// scatteredUnits starts each hidden unit with its kink through one of the inputs.
func scatteredUnits(inputs [][]float64, random *rand.Rand) (units [][]float64) {
	const unitsPerInput = 16
	for range unitsPerInput * len(inputs[0]) {
		unit := make([]float64, len(inputs[0]))
		for i := range unit {
			unit[i] = 4*random.Float64() - 2
		}
		units = append(units, append(unit, -floats.Dot(unit, inputs[random.IntN(len(inputs))])))
	}
	return units
}

// rearranged returns an output layer in which each class has the row that rows
// gives for it. Any other class gets a row that never wins.
func (l Layer) rearranged(rows map[int]int, classes int) (moved Layer) {
	for class := range classes {
		row, given := rows[class]
		bias := l.Biases[row]
		if !given {
			bias = float64(float32(bias - 1 - math.Abs(bias)))
		}
		moved.Weights, moved.Biases = append(moved.Weights, l.row(row)...), append(moved.Biases, bias)
	}
	return moved
}
