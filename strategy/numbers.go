package strategy

import "slices"

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func total(v []float64) (sum float64) {
	for _, x := range v {
		sum += x
	}
	return sum
}

// normalise scales v to sum to 1, if it sums to more than 0, and returns the sum that it had.
func normalise(v []float64) float64 {
	sum := total(v)
	if sum > 0 {
		for i := range v {
			v[i] /= sum
		}
	}
	return sum
}

// addScaled adds factor × v to sum.
func addScaled(sum []float64, factor float64, v []float64) {
	v = v[:len(sum)]
	for i := range sum {
		sum[i] += factor * v[i]
	}
}

// zeroed returns n zeros, in the memory of v if it is large enough.
func zeroed[T any](v []T, n int) []T {
	v = slices.Grow(v[:0], n)[:n]
	clear(v)
	return v
}
