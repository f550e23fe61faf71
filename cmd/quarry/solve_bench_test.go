package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"quarry/internal/testkit/testgame"
)

// referenceFolder holds games/ and the textbook solver in baseline/. Neither is part of the checkout.
func referenceFolder(b *testing.B) string {
	folder := cmp.Or(os.Getenv("QUARRY_REFERENCE"), "../../../shared")
	if _, err := os.Stat(filepath.Join(folder, "games")); err != nil {
		b.Skipf("set QUARRY_REFERENCE to the folder of reference games: %v", err)
	}
	return folder
}

func built(b *testing.B, source string) string {
	binary := filepath.Join(b.TempDir(), "solver")
	measure(b, "go", "build", "-C", source, "-o", binary, ".")
	return binary
}

func measure(b *testing.B, program string, args ...string) (output []byte, took time.Duration, peakMB float64) {
	command, began := exec.CommandContext(b.Context(), program, args...), time.Now()
	output, err := command.Output()
	if err != nil {
		b.Fatal(command, err)
	}
	return output, time.Since(began), float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}

// benchmarkSolve times the whole process, the writing of the plan included, and then verifies the plan.
func benchmarkSolve(b *testing.B, quarry string, args ...string) (each time.Duration, plan string) {
	plan = filepath.Join(b.TempDir(), "game.plan")
	var output []byte
	var peakMB float64
	for b.Loop() {
		output, _, peakMB = measure(b, quarry, append([]string{"solve", "--json", "-o", plan}, args...)...)
	}
	each = b.Elapsed() / time.Duration(b.N)
	var bounds struct{ Lower, Upper float64 }
	if err := json.Unmarshal(output, &bounds); err != nil {
		b.Fatal(err)
	}
	_, verifying, _ := measure(b, quarry, "verify", plan)
	b.ReportMetric(bounds.Lower, "lower")
	b.ReportMetric(bounds.Upper, "upper")
	b.ReportMetric(peakMB, "peak-MB")
	b.ReportMetric(verifying.Seconds(), "verify-s")
	if file, err := os.Stat(plan); err == nil {
		b.ReportMetric(float64(file.Size())/1e6, "plan-MB")
	}
	return each, plan
}

func BenchmarkBesideBaseline(b *testing.B) {
	folder := referenceFolder(b)
	quarry, baseline := built(b, "."), built(b, filepath.Join(folder, "baseline"))
	for _, name := range []string{"grid3x3.osposg", "public/peg04.osposg", "public/peg05.osposg"} {
		b.Run(filepath.Base(name), func(b *testing.B) {
			game := filepath.Join(folder, "games", name)
			_, theirs, _ := measure(b, baseline, "-epsilon", "1", "-timeout", "1h", game)
			for _, threads := range []string{"1", "2"} {
				b.Run("threads="+threads, func(b *testing.B) {
					ours, _ := benchmarkSolve(b, quarry, game, "--threads", threads)
					b.ReportMetric(theirs.Seconds(), "baseline-s")
					b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-faster")
				})
			}
		})
	}
}

func BenchmarkLargeGames(b *testing.B) {
	folder, quarry := referenceFolder(b), built(b, ".")
	for _, c := range [][]string{
		{"diagonal.yaml"}, {"public/peg06.osposg"}, {"public/peg07.osposg"}, {"public/pomdp/TagAvoid.osposg", "--timeout=28s"},
		{"open-room.yaml"}, {"open-room.yaml", "--epsilon=0.01", "--memory=200MB"},
	} {
		b.Run(filepath.Base(c[0]), func(b *testing.B) {
			benchmarkSolve(b, quarry, append([]string{filepath.Join(folder, "games", c[0])}, c[1:]...)...)
		})
	}
}

func BenchmarkShippedGames(b *testing.B) {
	games, _ := filepath.Glob("../../config/games/*.yaml")
	quarry := built(b, ".")
	for _, game := range slices.DeleteFunc(games, isSearchGame) {
		b.Run(filepath.Base(game), func(b *testing.B) { benchmarkSolve(b, quarry, game) })
	}
}

// BenchmarkRouteGames solves each game, and then plays each side against one that exploits it.
func BenchmarkRouteGames(b *testing.B) {
	folder, quarry := referenceFolder(b), built(b, ".")
	for _, c := range []struct{ name, limit, episodes string }{
		{"tb3-one", "--epsilon=0.25", "100"}, {"depot-one", "--epsilon=0.25", "2000"}, {"tb3-two", "--epsilon=0.25", "1000"},
		{"depot-two", "--epsilon=0.25", "1000"}, {"depot-three", "--epsilon=0.25", ""},
		{"depot-two-blind", "--timeout=105s", "500"}, {"warehouse-two", "--timeout=170s", "100"},
	} {
		b.Run(c.name, func(b *testing.B) {
			if _, plan := benchmarkSolve(b, quarry, filepath.Join(folder, "games/routes", c.name+".yaml"), c.limit); c.episodes != "" {
				benchmarkPlay(b, quarry, plan, "pursuer", "--episodes", c.episodes, "--evader=exploit")
				benchmarkPlay(b, quarry, plan, "evader", "--episodes", c.episodes, "--pursuer=exploit")
			}
		})
	}
}

func benchmarkPlay(b *testing.B, quarry, plan, side string, args ...string) {
	output, _, peakMB := measure(b, quarry, append([]string{"play", plan, "--json", "--seed=1"}, args...)...)
	var result map[string]any
	if err := json.Unmarshal(output, &result); err != nil {
		b.Fatal(err)
	}
	for _, key := range []string{"mean_return", "stderr", "stage_ms_p99"} {
		b.ReportMetric(result[key].(float64), side+"-"+key)
	}
	b.ReportMetric(peakMB, side+"-MB")
}

// aisles writes a game in a warehouse of so many places: two long aisles, with a cross aisle at every fourth place.
func aisles(b *testing.B, count, pursuers int) string {
	starts := []string{"{start: [0.5, 0.5]}", "{start: [0.5, 4.5]}", "{start: [2.5, 0.5]}", "{start: [2.5, 4.5]}"}
	game := `arena: {map: m.yaml, graph: r.geojson}
pursuers: [` + strings.Join(starts[:pursuers], ", ") + `]
evader: {start: anywhere}
capture: {rule: same_place, reward: 100}
discount: 0.98
perception: {sight: 12}
`
	var places [][2]float64
	var edges [][2]int
	crosses := func(i int) bool { return i%4 == 0 || i == count/2-1 }
	for i := range count / 2 {
		if places = append(places, [2]float64{2*float64(i) + 0.5, 0.5}, [2]float64{2*float64(i) + 0.5, 4.5}); i > 0 {
			edges = append(edges, [2]int{2*i - 2, 2 * i}, [2]int{2*i - 1, 2*i + 1})
		}
		if crosses(i) {
			edges = append(edges, [2]int{2 * i, 2*i + 1})
		}
	}
	drawing := testgame.Drawing(count-1, 5, func(column, row int) byte {
		if row%4 == 0 || column%2 == 0 && crosses(column/2) {
			return '.'
		}
		return '#'
	})
	return testgame.Write(b, game, drawing, 1, "r.geojson", testgame.Graph(places, testgame.BothWays(edges...)))
}

// BenchmarkGrowth solves warehouses of more and more places.
func BenchmarkGrowth(b *testing.B) {
	quarry := built(b, ".")
	for _, count := range []int{10, 26, 50, 74, 100} {
		b.Run(fmt.Sprint(count), func(b *testing.B) { benchmarkSolve(b, quarry, aisles(b, count, 2), "--epsilon=10", "--timeout=100s") })
	}
}

// BenchmarkTeams solves one warehouse for more and more pursuers.
func BenchmarkTeams(b *testing.B) {
	quarry := built(b, ".")
	for pursuers := 1; pursuers <= 4; pursuers++ {
		b.Run(fmt.Sprint(pursuers), func(b *testing.B) { benchmarkSolve(b, quarry, aisles(b, 26, pursuers), "--timeout=30s") })
	}
}

func BenchmarkBuildings(b *testing.B) {
	folder, quarry := referenceFolder(b), built(b, ".")
	for _, name := range []string{"intel-two", "diag-two", "diag-three", "cumberland-two", "cumberland-three", "cumberland-four"} {
		b.Run(name, func(b *testing.B) {
			benchmarkSolve(b, quarry, filepath.Join(folder, "games/routes", name+".yaml"), "--timeout=60s")
		})
	}
}
