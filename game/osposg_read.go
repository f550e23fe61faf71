package game

import (
	"cmp"
	"math"
	"slices"

	"quarry/game/internal/fields"
	"quarry/internal/input/textfile"
)

// The limits on an .osposg game. docs/reference/games.md states them.
const (
	maxOSPOSGBytes = 256 << 20
	maxOSPOSGCount = 10_000_000 // of states, of transitions, and of each other item
	maxActionPairs = 1 << 16    // in one state
)

// Files give probabilities to as few as four decimals; sums are scaled to 1.
const roundingPerProbability = 5e-5

func loadOSPOSG(path string) (Model, error) {
	data, err := textfile.ReadBytes(path, maxOSPOSGBytes)
	if err != nil {
		return nil, err
	}
	return parseOSPOSG(path, data)
}

type osposgCounts struct {
	states, partitions, pursuerActions, evaderActions, observations, transitions, rewards int
}

type osposgReader struct {
	*fields.Reader
	count   osposgCounts
	game    *table
	members [][]int // the states of each partition
}

func parseOSPOSG(name string, data []byte) (Model, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	r := osposgReader{Reader: fields.NewReader(name, text), game: &table{text: data}}
	for _, section := range []func(){
		r.header, r.states, r.names, r.openActions, r.transitions, r.normalise, r.rewards, r.start,
	} {
		if section(); r.Err != nil {
			return nil, r.Err
		}
	}
	return r.game, nil
}

func (r *osposgReader) header() {
	if !r.Next("the header (seven counts and the discount)", 8) {
		return
	}
	c := &r.count
	for field, item := range []struct {
		count *int
		what  string
	}{
		{&c.states, "states"}, {&c.partitions, "partitions"},
		{&c.pursuerActions, "actions of player 1"}, {&c.evaderActions, "actions of player 2"},
		{&c.observations, "observations"}, {&c.transitions, "transitions"}, {&c.rewards, "rewards"},
	} {
		*item.count = r.Amount(field, item.what, maxOSPOSGCount)
		switch {
		case *item.count == 0 && item.count != &c.rewards:
			r.Failf("the game has no %s", item.what)
		case *item.count > r.Unread():
			r.Failf("the file is too short to hold %d %s", *item.count, item.what)
		}
	}
	r.game.discount = r.Real(7, "the discount")
	if r.game.discount <= 0 || r.game.discount >= 1 {
		r.Failf("the discount must be above 0 and below 1, not %v", r.game.discount)
	}
}

func (r *osposgReader) states() {
	r.members = make([][]int, r.count.partitions)
	for s := 0; s < r.count.states && r.Next("a state (name and partition)", 2); s++ {
		partition := r.Index(1, "the partition", r.count.partitions)
		r.members[partition] = append(r.members[partition], s)
		r.game.states = append(r.game.states, tableState{state: State{Local: partition, Env: []float64{float64(s)}}})
	}
}

func (r *osposgReader) names() {
	for range r.count.pursuerActions + r.count.evaderActions + r.count.observations {
		if !r.Next("the name of an action or observation", 0) {
			return
		}
	}
}

func (r *osposgReader) openActions() {
	for s := range r.game.states {
		r.game.states[s].evaderActions = r.actionList("the actions open to player 2", r.count.evaderActions)
	}
	pairs := 0
	for _, members := range r.members {
		actions := r.actionList("the actions open to player 1", r.count.pursuerActions)
		r.game.pursuerActions = append(r.game.pursuerActions, actions)
		for _, s := range members {
			n := len(actions) * len(r.game.states[s].evaderActions)
			if pairs += n; n > maxActionPairs {
				r.Failf("the game is too large: state %d has %d pairs of open actions, and the limit is %d", s, n, maxActionPairs)
			} else if pairs > r.count.transitions {
				r.Failf("the header's %d transitions are too few to give one for every state and pair of open actions", r.count.transitions)
			}
			if r.Err != nil {
				return
			}
			r.game.states[s].steps = make([]tableStep, n)
		}
	}
}

func (r *osposgReader) actionList(what string, limit int) []int {
	if !r.Next(what, 0) {
		return nil
	}
	actions := make([]int, len(r.Fields))
	for field := range actions {
		actions[field] = r.Index(field, "an action", limit)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(actions)))) < len(actions) {
		r.Failf("%s list one action twice", what)
	}
	return actions
}

// step reads the state and the two actions that begin a line. It returns nil on an error.
func (r *osposgReader) step() (step *tableStep, partition, pursuerAction int) {
	from := &r.game.states[r.Index(0, "the state", r.count.states)]
	partition = from.state.Local
	pursuerAction = slices.Index(r.game.pursuerActions[partition], r.Index(1, "player 1's action", r.count.pursuerActions))
	evaderAction := slices.Index(from.evaderActions, r.Index(2, "player 2's action", r.count.evaderActions))
	if pursuerAction < 0 {
		r.Failf("action %s is not open to player 1 in partition %d", r.Fields[1], partition)
	} else if evaderAction < 0 {
		r.Failf("action %s is not open to player 2 in state %s", r.Fields[2], r.Fields[0])
	}
	if r.Err != nil {
		return nil, 0, 0
	}
	return &from.steps[pursuerAction*len(from.evaderActions)+evaderAction], partition, pursuerAction
}

func (r *osposgReader) transitions() {
	type branch struct{ partition, action, observation int }
	leadsTo := map[branch]int{}
	for range r.count.transitions {
		if !r.Next("a transition (state, two actions, observation, next state, probability)", 6) {
			return
		}
		step, partition, action := r.step()
		outcome := Outcome{
			Signal:      r.Index(3, "the observation", r.count.observations),
			State:       r.game.states[r.Index(4, "the next state", r.count.states)].state,
			Probability: r.Probability(5),
		}
		if r.Err != nil {
			return
		}
		if step.transitionLine = cmp.Or(step.transitionLine, int32(r.Line)); outcome.Probability == 0 {
			continue
		}
		key := branch{partition, action, outcome.Signal}
		if earlier, seen := leadsTo[key]; !seen {
			leadsTo[key] = outcome.State.Local
		} else if earlier != outcome.State.Local {
			r.Failf("from partition %d, action %s and observation %d lead to both partition %d and partition %d",
				partition, r.Fields[1], outcome.Signal, earlier, outcome.State.Local)
		}
		step.next = append(step.next, outcome)
	}
}

func (r *osposgReader) normalise() {
	for s, state := range r.game.states {
		for i, step := range state.steps {
			total := 0.0
			for _, o := range step.next {
				total += o.Probability
			}
			if !sumsToOne(total, len(step.next)) {
				pursuerAction := r.game.pursuerActions[state.state.Local][i/len(state.evaderActions)]
				r.FailAt(cmp.Or(int(step.transitionLine), r.Line),
					"the transitions from state %d under actions %d and %d have a total probability of %.9g, not 1",
					s, pursuerAction, state.evaderActions[i%len(state.evaderActions)], total)
				return
			}
			for k := range step.next {
				step.next[k].Probability /= total
			}
		}
	}
}

func sumsToOne(total float64, terms int) bool {
	const mostRounding = 0.01
	return math.Abs(total-1) <= min(roundingPerProbability*float64(terms), mostRounding)
}

func (r *osposgReader) rewards() {
	for range r.count.rewards {
		if !r.Next("a reward (state, two actions, amount)", 4) {
			return
		}
		if step, _, _ := r.step(); step != nil {
			if step.rewardLine > 0 {
				r.Failf("this state and pair of actions already have a reward, on line %d", step.rewardLine)
			}
			if step.reward, step.rewardLine = r.Real(3, "the reward"), int32(r.Line); math.Abs(step.reward) > maxReward {
				r.Failf("the reward must lie between %g and %g, not %g", -maxReward, maxReward, step.reward)
			}
		}
	}
	r.game.least, r.game.greatest = math.Inf(1), math.Inf(-1)
	for _, state := range r.game.states {
		for _, step := range state.steps {
			r.game.least, r.game.greatest = min(r.game.least, step.reward), max(r.game.greatest, step.reward)
		}
	}
}

func (r *osposgReader) start() {
	if !r.Next("the initial belief", 0) {
		return
	}
	partition := r.Index(0, "the initial partition", r.count.partitions)
	members := r.members[partition]
	if len(r.Fields)-1 != len(members) {
		r.Failf("the initial belief needs a probability for each state of partition %d: %d, not %d", partition, len(members), len(r.Fields)-1)
		return
	}
	total := 0.0
	for i, s := range members {
		if p := r.Probability(i + 1); p > 0 {
			total += p
			r.game.start = append(r.game.start, Particle{State: r.game.states[s].state, Weight: p})
		}
	}
	if !sumsToOne(total, len(r.game.start)) {
		r.Failf("the initial belief sums to %.9g, not 1", total)
	}
	for i := range r.game.start {
		r.game.start[i].Weight /= total
	}
	if r.Advance() {
		r.Failf("the file goes on after the initial belief")
	}
}
