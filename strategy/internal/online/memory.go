package online

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/gob"
	"errors"

	"quarry/game"
	"quarry/strategy/internal/space"
	"quarry/strategy/internal/vector"
)

// A memory is all that a player needs to go on after a restart, with entries named by their numbers in the plan.
type memory struct {
	Plan           string
	Pursuer        bool
	Begun          bool
	Episode, Stage int
	Belief         game.Belief
	Restarted      bool
	Decision       *Decision

	Mixture []rememberedEntry // the promise, or the cover
	Next    []rememberedEntry

	Agent   game.AgentState
	Partial bool
	Relief  []float64
	Chances []float64
	Surplus [][]float64
	Habits  *habits

	Tactic [][]float64
}

type rememberedEntry struct {
	Action      int
	Observation game.Observation
	Number      int32
	Weight      float64
}

func remember[E space.Entry](r branchKey, mixture []space.Share[E]) []rememberedEntry {
	return vector.Map(mixture, func(w space.Share[E]) rememberedEntry {
		return rememberedEntry{r.action, r.observation, w.Entry.Place().Number, w.Weight}
	})
}

func (c continuations[E]) remembered() (all []rememberedEntry) {
	for _, r := range c.keys {
		all = append(all, remember(r, c.mixtures[r])...)
	}
	return all
}

func recall[E space.Entry](m *memory, entries []E) (mixture []space.Share[E], next continuations[E]) {
	for _, r := range m.Next {
		next.add(branchKey{r.Action, r.Observation}, entries[r.Number], r.Weight)
	}
	return vector.Map(m.Mixture, func(r rememberedEntry) space.Share[E] {
		return space.Share[E]{Entry: entries[r.Number], Weight: r.Weight}
	}), next
}

func (p *player) marshal(m memory) ([]byte, error) {
	m.Plan, m.Begun, m.Episode, m.Stage = p.plan.ID(), p.begun, p.episode, p.stage
	m.Belief, m.Restarted, m.Decision = p.belief.exported(), p.restarted, p.decision
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(m); err != nil {
		return nil, err
	}
	checksum := sha256.Sum256(data.Bytes())
	return append(data.Bytes(), checksum[:]...), nil
}

// unmarshal restores what the players have in common, and changes nothing if it fails.
func (p *player) unmarshal(data []byte, pursuer bool) (*memory, error) {
	m, end := &memory{}, len(data)-sha256.Size
	if end < 0 || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]) || gob.NewDecoder(bytes.NewReader(data[:end])).Decode(m) != nil {
		return nil, errors.New("the player's saved memory is damaged")
	}
	if m.Plan != p.plan.ID() || m.Pursuer != pursuer {
		return nil, errors.New("the saved memory belongs to another plan or to the other player")
	}
	var b belief
	for _, particle := range m.Belief {
		s, err := p.Meet(particle.State, space.Origin{})
		if err != nil {
			return nil, err
		}
		b.states, b.weights = append(b.states, s), append(b.weights, particle.Weight)
	}
	p.begun, p.episode, p.stage, p.belief, p.restarted, p.decision = m.Begun, m.Episode, m.Stage, b, m.Restarted, m.Decision
	return m, nil
}

// MarshalBinary saves the pursuer's belief, promise, habits and any move that it
// has drawn. The bytes are for the same release and plan, and are as secret as the move.
func (p *Pursuer) MarshalBinary() ([]byte, error) {
	return p.marshal(memory{
		Pursuer: true, Mixture: remember(branchKey{}, p.promise), Next: p.policy.next.remembered(),
		Agent: p.agent, Partial: p.partial, Relief: p.gifts, Chances: p.policy.chances, Surplus: p.policy.surplus, Habits: p.habits,
	})
}

// UnmarshalBinary restores what MarshalBinary saved. The guarantee goes on unbroken.
func (p *Pursuer) UnmarshalBinary(data []byte) error {
	m, err := p.unmarshal(data, true)
	if err != nil {
		return err
	}
	p.agent, p.partial, p.gifts, p.policy = m.Agent, m.Partial, m.Relief, policy{chances: m.Chances, surplus: m.Surplus}
	p.promise, p.policy.next = recall(m, p.plan.Alphas)
	if p.habits == nil {
		p.policy.surplus = nil
		return nil
	}
	if p.habits = cmp.Or(m.Habits, &habits{}); len(p.habits.Carried) != len(m.Belief) {
		p.habits.forgetEpisode(len(m.Belief))
	}
	return nil
}

// MarshalBinary saves the evader's inferred belief, cover and any move that it
// has drawn. The bytes are for the same release and plan, and are as secret as the move.
func (e *Evader) MarshalBinary() ([]byte, error) {
	m := memory{Mixture: remember(branchKey{}, e.cover)}
	if e.stageStrategy != nil {
		m.Tactic, m.Next = e.stageStrategy.chances, e.stageStrategy.next.remembered()
	}
	return e.marshal(m)
}

// UnmarshalBinary restores what MarshalBinary saved. The guarantee goes on unbroken.
func (e *Evader) UnmarshalBinary(data []byte) error {
	m, err := e.unmarshal(data, false)
	if err != nil {
		return err
	}
	e.stageStrategy = &stageStrategy{chances: m.Tactic}
	e.cover, e.stageStrategy.next = recall(m, e.plan.Points)
	return nil
}
