// Package scenario has only tests. They play whole games with every node's
// state machine in one process, on a virtual clock, over a network that can
// lose, delay, repeat and reorder messages.
package scenario
