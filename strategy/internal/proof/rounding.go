package proof

// The checks use ordinary doubles, and the bounds are widened by what that can hide. docs/concepts/method.md has the argument.
//
// Every sum in a check has terms of one sign, so n roundings change it by a share of at most 2n·2⁻⁵³, unless
// a product underflows. Alphas and corners are about one state each, where an error of that size is harmless.
// A cover can scale a point up without limit, so a point's check must be right in proportion, however small its numbers.
const (
	roundoff       = 0x1p-53
	smallestNormal = 0x1p-1022
	// leastTolerance is what a check forgives for the search's own rounding, beside what grows with its terms.
	leastTolerance = 1e-12

	// A point's check leaves out less likely outcomes. With [planfile.LeastWeight], no flow of weight underflows.
	leastProbability = 1e-100
	greatestSpan     = 1e100
	// Of a reply. The evader drops a point whose share is tiny, so a point must not make up for that with a huge belief.
	greatestWeight = 2
	// A corner below this share of the span counts as 0, so that an honest point's value does not underflow.
	leastCorner = 1e-100

	// All that the checks forgive and mistake in one stage is under this many tolerances of the span.
	tolerancesPerStage = 32
	negligibleWidening = 1e-8 // of the span
)

// toleranceFor returns the share that a check forgives if no number in it has been through more than
// so many sums. It is at least four times the check's own rounding error.
func toleranceFor(terms int) float64 {
	const productsAndSuch = 16
	return leastTolerance + 8*roundoff*float64(terms+productsAndSuch)
}

// times multiplies two numbers that are not negative. Where the product underflows, it errs upward.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return max(a*b, smallestNormal)
}

// margin returns how far the true bounds may lie outside those that the entries give, if no check had a
// greater tolerance. It reports false if the discount is too near 1 for there to be a limit.
func margin(tolerance, discount, span float64) (float64, bool) {
	// The game's probabilities may themselves sum to a little over 1.
	decay := 1 - discount - 3*tolerance
	share := tolerancesPerStage * tolerance / decay
	return times(tolerancesPerStage*tolerance, span) / decay * (1 + share), decay > 0
}
