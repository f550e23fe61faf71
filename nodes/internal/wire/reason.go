package wire

import (
	"fmt"

	"quarry/msgs"
)

// Reasonf returns a reason whose cause is observed now.
func Reasonf(code uint16, format string, args ...any) msgs.Reason {
	return msgs.Reason{Code: code, Text: fmt.Sprintf(format, args...), Observed: true}
}

// ReasonOf gives a sentence its code. No sentence is no reason.
func ReasonOf(code uint16, sentence string) msgs.Reason {
	if sentence == "" {
		return msgs.Reason{}
	}
	return msgs.Reason{Code: code, Text: sentence, Observed: code != msgs.ReasonOther}
}

// Mismatch says that another node has a different plan, if it has.
func Mismatch(node, theirs, ours string) msgs.Reason {
	if theirs == ours {
		return msgs.Reason{}
	}
	return Reasonf(msgs.ReasonPlanMismatch, "different plans: %s has %.12s, not %.12s; start every node with the same plan file", node, theirs, ours)
}
