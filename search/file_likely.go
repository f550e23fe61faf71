package search

import (
	"encoding/json"
	"errors"
	"fmt"

	"quarry/game"
	"quarry/internal/planarchive"
	"quarry/search/internal/schedule"
	"quarry/search/internal/shadow"
)

const (
	roundName  = "round.json"
	solvedName = "round.plan"
)

// These limits are of the same kind as a sweep's. Those on steps and metres are for all of a round together.
const (
	largestRound  = 8 << 20 // bytes
	largestSolved = 64 << 20
	mostMoves     = 1000
)

type storedRound struct {
	Opening []storedStep `json:"opening"`
	Shadows int          `json:"shadows"` // at the base
	Moves   []storedMove `json:"moves"`
}

type storedMove struct {
	Follows int          `json:"follows"`
	Odds    int          `json:"odds"`
	Steps   []storedStep `json:"steps"`
	Leads   [][]int      `json:"leads"`
	Back    []storedStep `json:"back,omitempty"`
}

func (r *rounds) members() []planarchive.Member {
	stored := storedRound{Opening: encodeSteps(r.round.Opening), Shadows: r.shadows.AtBase}
	for i, m := range r.round.Moves {
		stored.Moves = append(stored.Moves, storedMove{m.Follows, r.odds[i], encodeSteps(m.Steps), r.shadows.Leads[i], encodeSteps(m.Back)})
	}
	text, _ := json.Marshal(stored) // finite numbers always encode
	return []planarchive.Member{{Name: roundName, Chunks: [][]byte{append(text, '\n')}}, {Name: solvedName, Chunks: [][]byte{r.solved}}}
}

func decodeRounds(archive *planarchive.Archive, search *game.Search) (*rounds, error) {
	text, err := unpack(archive, roundName, largestRound)
	if err != nil {
		return nil, err
	}
	r, err := decodeRound(text, search)
	if err != nil {
		return nil, fmt.Errorf("the plan is damaged: %s: %w", roundName, err)
	}
	r.solved, err = unpack(archive, solvedName, largestSolved)
	return r, err
}

func decodeRound(text []byte, search *game.Search) (r *rounds, err error) {
	var stored storedRound
	if err := json.Unmarshal(text, &stored); err != nil {
		return nil, err
	}
	if len(stored.Moves) == 0 || stored.Shadows < 1 {
		return nil, errors.New("it has no moves, or no shadows")
	}
	r = &rounds{shadows: schedule.Shadows{AtBase: stored.Shadows}}
	if r.round.Opening, err = decodeSteps(stored.Opening, search); err != nil {
		return nil, fmt.Errorf("opening: %w", err)
	}
	for i, m := range stored.Moves {
		move, err := m.decode(i, search)
		if err != nil {
			return nil, fmt.Errorf("move %d: %w", i, err)
		}
		r.round.Moves, r.odds, r.shadows.Leads = append(r.round.Moves, move), append(r.odds, m.Odds), append(r.shadows.Leads, m.Leads)
	}
	if err := checkSize(r.round); err != nil {
		return nil, err
	}
	return r, nil
}

func (m storedMove) decode(index int, search *game.Search) (move schedule.Move, err error) {
	if m.Follows < schedule.Base || m.Follows >= index {
		return move, fmt.Errorf("it follows move %d, which is not an earlier one", m.Follows)
	}
	if m.Odds < 0 || m.Odds > shadow.Certain {
		return move, fmt.Errorf("its odds are %d, and must be from 0 to %d", m.Odds, shadow.Certain)
	}
	move.Follows = m.Follows
	if move.Steps, err = decodeSteps(m.Steps, search); err != nil {
		return move, err
	}
	if move.Back, err = decodeSteps(m.Back, search); err != nil {
		return move, fmt.Errorf("back: %w", err)
	}
	return move, nil
}

func checkSize(round schedule.Round) error {
	steps, metres := len(round.Opening), round.Opening.Metres()
	for _, m := range round.Moves {
		steps, metres = steps+len(m.Steps)+len(m.Back), metres+m.Steps.Metres()+m.Back.Metres()
	}
	if len(round.Moves) > mostMoves || steps > mostSteps || metres > mostMetres {
		return fmt.Errorf("it has %d moves, %d steps and %.0f m, and the limits are %d, %d and %.0f", len(round.Moves), steps, metres, mostMoves, mostSteps, mostMetres)
	}
	return nil
}
