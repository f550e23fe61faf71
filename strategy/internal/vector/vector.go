// Package vector holds the arithmetic on slices that the solver is made of. The loops in which it
// spends its time have an assembly version for amd64 and a plain Go twin for everything else.
package vector

// Lanes is the number that every vector's length must be a multiple of.
const Lanes = 8

// Pad rounds n up to a multiple of [Lanes].
func Pad(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }

// A Term names one vector inside a matrix, and a factor for it.
type Term struct {
	Offset int
	Factor float64
}

// Combine adds to sum the terms' vectors, each times its factor. The caller
// sees to it that every term leaves len(sum) numbers in matrix.
func Combine(sum, matrix []float64, terms []Term) {
	if len(sum) > 0 && len(terms) > 0 {
		combine(sum, matrix, terms)
	}
}

// Eliminate subtracts factor × pivot from each term's vector, and leaves the
// squared length of the result in squares, in the order of the terms. The
// caller sees to it that every term leaves len(pivot) numbers in matrix.
func Eliminate(matrix, pivot []float64, terms []Term, squares []float64) {
	if len(pivot) > 0 && len(terms) > 0 {
		eliminate(matrix, pivot, terms, squares[:len(terms)])
	}
}

func combinePlain(sum, matrix []float64, terms []Term) {
	for _, term := range terms {
		for i, x := range matrix[term.Offset:][:len(sum)] {
			sum[i] += term.Factor * x
		}
	}
}

func eliminatePlain(matrix, pivot []float64, terms []Term, squares []float64) {
	for k, term := range terms {
		vector, square := matrix[term.Offset:][:len(pivot)], 0.0
		for i, x := range pivot {
			vector[i] -= term.Factor * x
			square += vector[i] * vector[i]
		}
		squares[k] = square
	}
}
