package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFastLoopsMatchTheirPlainTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = random.NormFloat64()
		}
		return v
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-10 }
	for length := 0; length <= 13*Lanes; length += Lanes {
		const vectors = 6
		stride := length + 3
		matrix, other := draw(vectors*stride), draw(length)
		var terms []Term
		for _, v := range random.Perm(vectors)[:1+random.IntN(vectors)] {
			terms = append(terms, Term{v * stride, random.NormFloat64()})
		}

		fast, plain := slices.Clone(other), slices.Clone(other)
		Combine(fast, matrix, terms)
		combinePlain(plain, matrix, terms)
		if !slices.EqualFunc(fast, plain, near) {
			t.Errorf("Combine differs at length %d", length)
		}

		fast, plain = slices.Clone(matrix), slices.Clone(matrix)
		fastSquares, plainSquares := make([]float64, len(terms)), make([]float64, len(terms))
		Eliminate(fast, other, terms, fastSquares)
		eliminatePlain(plain, other, terms, plainSquares)
		if !slices.EqualFunc(fast, plain, near) || !slices.EqualFunc(fastSquares, plainSquares, near) {
			t.Errorf("Eliminate differs at length %d", length)
		}
	}
}
