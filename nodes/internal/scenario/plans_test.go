package scenario

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"quarry/game"
	"quarry/nodes/internal/play"
	"quarry/strategy"
)

var plans sync.Map // by name

// solved returns a rough plan for a game in testdata or config/games.
func solved(t testing.TB, name string) (*strategy.Plan, *play.Setup) {
	t.Helper()
	known, ok := plans.Load(name)
	if !ok {
		path := filepath.Join("testdata", name+".yaml")
		if _, err := os.Stat(path); err != nil {
			path = filepath.Join("../../../config/games", name+".yaml")
		}
		model, err := game.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		_, reward := model.RewardRange()
		share := map[string]float64{"grid3x3": 0.02, "lost": 0.001}[name]
		if share == 0 {
			share = 0.3
		}
		if known, err = strategy.Solve(t.Context(), model, strategy.SolveOptions{Epsilon: share * reward, Threads: 1}); err != nil {
			t.Fatal(err)
		}
		plans.Store(name, known)
	}
	plan := known.(*strategy.Plan)
	return plan, play.NewSetup(plan.Model().(*game.Arena), plan.ID())
}
