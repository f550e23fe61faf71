// Package strategy bounds the value of a game, and plays it within those bounds.
//
// [Solve] runs one-sided heuristic search value iteration and returns a [Plan].
// A [Pursuer] that follows the plan earns at least its lower bound against any
// evader, and an [Evader] concedes at most its upper bound to any pursuer.
// [Verify] proves both from the plan's file, with no LP solver. The method is
// that of Yan, Santos, Norman, Parker and Kwiatkowska (arXiv 2404.10679);
// docs/concepts/method.md says what this package adds to it.
//
// The code prefers words to the paper's letters:
//
//	belief   b, weights over states
//	alpha    an α-function of Γ: what one pursuer's strategy earns at each state
//	point    a pair (b, y) of Υ: what one evader's strategy concedes from b
//	promise  α₁, what the pursuer has undertaken to earn at each state
//	branch   a pair (a₁, s₁′): an action and what the pursuer then observes
//	witness  the stage strategy and continuations that an alpha or point rests on
package strategy
