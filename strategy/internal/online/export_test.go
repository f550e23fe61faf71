package online

// For the tests that also use package strategy, which imports this one.
var (
	WorstCaseOfPursuer = worstCaseOfPursuer
	WorstCaseOfEvader  = worstCaseOfEvader
)
