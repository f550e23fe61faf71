package game_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"quarry/game"
	"quarry/internal/input/badinput"
)

// doors has actions that vary by state, listed out of order, and a partition whose states are not neighbours.
const doors = `3 2 3 2 2 9 3 0.9
left 0
out 1
right 0
wait
open
rest
stay
swap
quiet
noise
1 0
0
0
1 0
2
0 0 0 0 0 1
0 0 1 0 2 0.25
0 0 1 1 2 0.75
0 1 0 0 1 1
0 1 1 0 1 1
2 0 0 0 2 1
2 1 0 0 1 1
2 1 0 1 0 0
1 2 0 0 1 1
0 1 0 10
2 1 0 -4.5
0 0 1 1
0 0.4 0.6
`

func osposgFile(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "g.osposg")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func osposgOf(t testing.TB, text string) game.Model {
	t.Helper()
	m, err := game.Load(osposgFile(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// A move is a pair of actions in a state, with what comes of it.
type move struct {
	from            game.State
	pursuer, evader int
	reward          float64
	next            []game.Outcome
}

// movesOf lists every move that can be reached from the start.
func movesOf(m game.Model) (moves []move) {
	var queue []game.State
	met := map[float64]bool{}
	meet := func(s game.State) {
		if !met[s.Env[0]] {
			met[s.Env[0]], queue = true, append(queue, s)
		}
	}
	for _, particle := range m.Start() {
		meet(particle.State)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		for pursuer := range m.PursuerActions(game.AgentStateOf(m, s)) {
			for evader := range m.EvaderActions(s) {
				reward, next := m.Step(s, pursuer, evader)
				moves = append(moves, move{s, pursuer, evader, reward, next})
				for _, outcome := range next {
					meet(outcome.State)
				}
			}
		}
	}
	return moves
}

func TestOSPOSGGivesTheFilesGame(t *testing.T) {
	m := osposgOf(t, doors)
	left, out, right := placed(0), game.State{Local: 1, Env: []float64{1}}, placed(2)
	if least, greatest := m.RewardRange(); least != -4.5 || greatest != 10 || m.Discount() != 0.9 {
		t.Errorf("rewards from %g to %g, at a discount of %g", least, greatest, m.Discount())
	}
	if want := (game.Belief{{State: left, Weight: 0.4}, {State: right, Weight: 0.6}}); !reflect.DeepEqual(m.Start(), want) {
		t.Errorf("starts in %v", m.Start())
	}
	to := func(s game.State) []game.Outcome { return []game.Outcome{{State: s, Probability: 1}} }
	want := []move{
		{left, 0, 0, 0, to(out)},
		{left, 0, 1, 10, to(out)},
		{left, 1, 0, 1, []game.Outcome{{State: right, Probability: 0.25}, {State: right, Probability: 0.75, Signal: 1}}},
		{left, 1, 1, 0, to(left)},
		{right, 0, 0, -4.5, to(out)},
		{right, 1, 0, 0, to(right)},
		{out, 0, 0, 0, to(out)},
	}
	if got := movesOf(m); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestSpellingsOfOneOSPOSG(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(doors)
	if err != nil {
		t.Fatal(err)
	}
	want := movesOf(osposgOf(t, doors))
	for way, text := range map[string]string{
		"byte-order mark and CRLF": "\ufeff" + strings.ReplaceAll(doors, "\n", "\r\n"),
		"UTF-16":                   wide,
		"Windows-1252":             replaced(t, doors, "left", "entr\xe9e"),
		"tabs and empty lines":     strings.NewReplacer(" ", " \t", "\n", " \n\n").Replace(doors),
		"no last newline":          strings.TrimSpace(doors),
		"other numbers and names":  replaced(t, doors, "0.25", "2.5E-1", " 10", " +10.0", "wait", "wait and see"),
	} {
		m := osposgOf(t, text)
		source, _ := game.SourceOf(m)
		restored, err := game.Restore(source)
		if err != nil || !reflect.DeepEqual(movesOf(m), want) || !reflect.DeepEqual(movesOf(restored), want) {
			t.Errorf("with %s the game differs: %v", way, err)
		}
	}
}

func checkTable(t *testing.T, m game.Model) {
	t.Helper()
	total := 0.0
	for _, particle := range m.Start() {
		total += particle.Weight
	}
	if math.Abs(total-1) > 1e-12 {
		t.Fatalf("the start sums to %v", total)
	}
	least, greatest := m.RewardRange()
	for _, move := range movesOf(m) {
		total = 0
		for _, outcome := range move.next {
			total += outcome.Probability
		}
		if !(math.Abs(total-1) <= 1e-12 && move.reward >= least && move.reward <= greatest) {
			t.Fatalf("%v sums to %v, with rewards from %g to %g", move, total, least, greatest)
		}
	}
}

func TestRoundedProbabilitiesAreScaledToOne(t *testing.T) {
	checkTable(t, osposgOf(t, replaced(t, doors, "0.25", "0.33333", "0.75", "0.66666", "0.4 0.6", "0.16667 0.83334")))
}

func TestReferenceOSPOSGsRead(t *testing.T) {
	paths, _ := filepath.Glob("testdata/known/*.osposg")
	if len(paths) == 0 {
		t.Fatal("there are no reference games")
	}
	for _, path := range paths {
		m, err := game.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		checkTable(t, m)
	}
}

var badOSPOSGs = [][]string{
	{doors, "", "g.osposg:1: the file ends where the header"},
	{" 0.9", "", "g.osposg:1: the header (seven counts and the discount) takes 8 fields, and this line has 7"},
	{"3 2 3", "-3 2 3", `g.osposg:1: the number of states must be a whole number, not "-3"`},
	{"3 2 3", "3 0 3", "g.osposg:1: the game has no partitions"},
	{"3 2 3", "9000000 2 3", "g.osposg:1: the file is too short to hold 9000000 states"},
	{"3 2 3", "10000001 2 3", "g.osposg:1: the game is too large: it has 10000001 states, and the limit is 10000000"},
	{" 9 ", " 99999999999999999999 ", "g.osposg:1: the game is too large: it has 99999999999999999999 transitions"},
	{"0.9", "1", "g.osposg:1: the discount must be above 0 and below 1, not 1"},
	{"0.9", "NaN", `g.osposg:1: the discount must be a finite number, not "NaN"`},
	{"out 1", "out 2", `g.osposg:3: the partition must be a whole number from 0 to 1, not "2"`},
	{"out 1", "\nout", "g.osposg:4: a state (name and partition) takes 2 fields"},
	{"wait", "wa\x00it", "g.osposg:5: this is not a text file"},
	{"noise\n1 0", "noise\n1 2", `g.osposg:12: an action must be a whole number from 0 to 1, not "2"`},
	{"noise\n1 0", "noise\n1 1", "g.osposg:12: the actions open to player 2 list one action twice"},
	{" 9 ", " 6 ", "g.osposg:16: the header's 6 transitions are too few"},
	{" 9 ", " 10 ", "g.osposg:26: a transition (state, two actions, observation, next state, probability) takes 6 fields, and this line has 4"},
	{"2 0 0 0 2 1", "3 0 0 0 2 1", "g.osposg:22: the state must be a whole number from 0 to 2"},
	{"2 0 0 0 2 1", "2 2 0 0 2 1", "g.osposg:22: action 2 is not open to player 1 in partition 0"},
	{"2 0 0 0 2 1", "2 0 1 0 2 1", "g.osposg:22: action 1 is not open to player 2 in state 2"},
	{"2 0 0 0 2 1", "2 0 0 2 2 1", "g.osposg:22: the observation must be"},
	{"2 0 0 0 2 1", "2 0 0 0 3 1", "g.osposg:22: the next state must be"},
	{"2 0 0 0 2 1", "2 0 0 0 1 1", "g.osposg:22: from partition 0, action 0 and observation 0 lead to both partition 0 and partition 1"},
	{"2 0 0 0 2 1", "2 1 0 1 0 0", "g.osposg:25: the transitions from state 2 under actions 0 and 0 have a total probability of 0, not 1"},
	{"0.75", "0.7", "g.osposg:18: the transitions from state 0 under actions 0 and 1 have a total probability of 0.95, not 1"},
	{"0.75", "-0.75", "g.osposg:19: a probability must lie between 0 and 1"},
	{"0.75", "0,75", `g.osposg:19: a probability must be a finite number, not "0,75"`},
	{"-4.5", "-1e300", "g.osposg:27: the reward must lie between -1e+09 and 1e+09"},
	{"2 1 0 -4.5", "0 1 0 -4.5", "g.osposg:27: this state and pair of actions already have a reward, on line 26"},
	{"0 0.4 0.6", "2 0.4 0.6", "g.osposg:29: the initial partition must be"},
	{"0 0.4 0.6", "1 0.4 0.6", "g.osposg:29: the initial belief needs a probability for each state of partition 1: 1, not 2"},
	{"0.4 0.6", "0.4 0.5", "g.osposg:29: the initial belief sums to 0.9, not 1"},
	{"0.6\n", "0.6\n\nmore", "g.osposg:31: the file goes on after the initial belief"},
}

func TestBadOSPOSGs(t *testing.T) {
	for _, c := range badOSPOSGs {
		wantFault(t, osposgFile(t, replaced(t, doors, c[0], c[1])), c[2])
	}
	wantFault(t, filepath.Join(t.TempDir(), "none.OSPOSG"), "none.OSPOSG: no such file")
	wantFault(t, "game.txt", "game.txt: a game file ends in .yaml, .yml or .osposg")
}

func TestCutOffOSPOSGIsRefused(t *testing.T) {
	for length := range len(doors) - 1 {
		if _, err := restoreOSPOSG([]byte(doors[:length])); !badinput.Is(err) {
			t.Errorf("cut to %d bytes: got %v", length, err)
		}
	}
}

func TestOversizedOSPOSGIsRefused(t *testing.T) {
	// The file is nearly all a hole. Were it read, its zero bytes would give another error.
	path := osposgFile(t, doors)
	if err := os.Truncate(path, 256<<20+1); err != nil {
		t.Fatal(err)
	}
	wantFault(t, path, "g.osposg: the file is larger than the limit of 256 MiB")

	actions := ""
	for action := range 257 {
		actions += strconv.Itoa(action) + " "
	}
	crowded := "1 1 257 257 1 1 0 0.5\ns 0\n" + strings.Repeat("name\n", 515) + actions + "\n" + actions
	wantFault(t, osposgFile(t, crowded), "g.osposg:519: the game is too large: state 0 has 66049 pairs of open actions, and the limit is 65536")
}

func restoreOSPOSG(text []byte) (game.Model, error) {
	return game.Restore(game.Source{Kind: "osposg", Files: map[string][]byte{"game.osposg": text}})
}

func FuzzOSPOSG(f *testing.F) {
	f.Add([]byte(doors))
	f.Add([]byte("1 1 1 1 1 1 0 0.5\ns 0\na\nb\no\n0\n0\n0 0 0 0 0 1\n0 1"))
	for _, c := range badOSPOSGs {
		f.Add([]byte(replaced(f, doors, c[0], c[1])))
	}
	place := regexp.MustCompile(`^game\.osposg:([1-9]\d*: | the text stops)`)
	f.Fuzz(func(t *testing.T, text []byte) {
		if m, err := restoreOSPOSG(text); err == nil {
			checkTable(t, m)
		} else if !badinput.Is(err) || !place.MatchString(err.Error()) {
			t.Fatal(err)
		}
	})
}

func BenchmarkReadOSPOSG(b *testing.B) {
	text, err := os.ReadFile("../../shared/games/public/peg07.osposg")
	if err != nil {
		b.Skip("the reference games are not beside the checkout")
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := restoreOSPOSG(text); err != nil {
			b.Fatal(err)
		}
	}
}
