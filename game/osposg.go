package game

const (
	osposgKind = "osposg"
	osposgName = "game.osposg"
)

// A table is a finite game from an .osposg file. A state's Local is its
// partition and its Env is its index; an observation is an outcome's Signal.
type table struct {
	text            []byte
	discount        float64
	least, greatest float64
	start           Belief
	states          []tableState
	pursuerActions  [][]int // for each partition, the file's numbers of the actions open
}

type tableState struct {
	state         State
	evaderActions []int
	steps         []tableStep // by pursuer's action, then evader's
}

type tableStep struct {
	reward float64
	next   []Outcome
	// Where the file gives the first transition and the reward, or 0.
	transitionLine, rewardLine int32
}

func (t *table) Discount() float64                      { return t.discount }
func (t *table) RewardRange() (least, greatest float64) { return t.least, t.greatest }
func (t *table) Start() Belief                          { return t.start }
func (t *table) Percept(State) int                      { return 0 }
func (t *table) PursuerActions(agent AgentState) int    { return len(t.pursuerActions[agent.Local]) }
func (t *table) EvaderActions(s State) int              { return len(t.states[int(s.Env[0])].evaderActions) }

func (t *table) Step(s State, pursuerAction, evaderAction int) (float64, []Outcome) {
	from := &t.states[int(s.Env[0])]
	step := &from.steps[pursuerAction*len(from.evaderActions)+evaderAction]
	return step.reward, step.next
}

func (t *table) source() Source {
	return Source{Kind: osposgKind, Files: map[string][]byte{osposgName: t.text}}
}
