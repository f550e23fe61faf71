package vector

import (
	"cmp"
	"math"
	"slices"
)

// Dot returns the product of a with as much of b.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// Sum returns the sum of v.
func Sum(v []float64) (sum float64) {
	for _, x := range v {
		sum += x
	}
	return sum
}

// Normalise scales v to sum to 1, if it sums to more than 0, and returns the sum that it had.
func Normalise(v []float64) float64 {
	sum := Sum(v)
	if sum > 0 {
		for i := range v {
			v[i] /= sum
		}
	}
	return sum
}

// AddScaled adds factor × v to sum.
func AddScaled(sum []float64, factor float64, v []float64) {
	v = v[:len(sum)]
	for i := range sum {
		sum[i] += factor * v[i]
	}
}

// Zeroed returns n zeros, in the memory of v if it is large enough.
func Zeroed[T any](v []T, n int) []T {
	v = slices.Grow(v[:0], n)[:n]
	clear(v)
	return v
}

// Map converts each item.
func Map[From, To any](items []From, to func(From) To) []To {
	if len(items) == 0 {
		return nil
	}
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = to(item)
	}
	return converted
}

// Heaviest returns weights with all but the greatest count set to 0.
func Heaviest(weights []float64, count int) []float64 {
	if len(weights) <= count {
		return weights
	}
	order := make([]int, len(weights))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	kept := make([]float64, len(weights))
	for _, i := range order[:count] {
		kept[i] = weights[i]
	}
	return kept
}

// Quantum returns the greatest power of 2 that is at most x, or a tiny one. Its multiples have few binary digits.
func Quantum(x float64) float64 {
	const leastExponent = -900
	if !(x > math.Ldexp(1, leastExponent)) {
		return math.Ldexp(1, leastExponent)
	}
	return math.Ldexp(1, math.Ilogb(x))
}

// RoundChances makes each chance of a distribution a multiple of quantum, a power of 2. The greatest keeps the sum at 1.
func RoundChances(chances []float64, quantum float64) {
	greatest, sum := 0, 0.0
	for i, chance := range chances {
		chances[i] = math.Floor(chance/quantum) * quantum
		if sum += chances[i]; chances[i] > chances[greatest] {
			greatest = i
		}
	}
	chances[greatest] += 1 - sum
}

// An Arena hands out slices of one piece of memory, which grows as needed.
type Arena[T any] struct {
	items []T
	taken int // since the last Reset
}

// Reset takes back every slice.
func (a *Arena[T]) Reset() {
	if a.taken > len(a.items) {
		a.items = make([]T, a.taken*5/4)
	}
	a.taken = 0
}

// Take returns n items, which may hold anything.
func (a *Arena[T]) Take(n int) []T {
	if a.taken += n; a.taken > len(a.items) {
		return make([]T, n)
	}
	return a.items[a.taken-n : a.taken : a.taken]
}
