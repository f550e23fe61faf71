package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"quarry/internal/testkit/testgame"
	"quarry/strategy"
)

const (
	gridGame = "../../config/games/grid3x3.yaml"
	gridPlan = "../../strategy/testdata/v1-arena.plan"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// wideGame has 1,000 places, at any of which the evader may start.
func wideGame(t *testing.T) string {
	const columns, rows = 40, 25
	var places [][2]float64
	var edges [][2]int
	for i := range columns * rows {
		places = append(places, [2]float64{float64(1 + i%columns), float64(1 + i/columns)})
		for _, step := range [][2]int{{1, 0}, {2, 0}, {0, 1}, {1, 1}, {0, 2}} {
			if i%columns+step[0] < columns && i/columns+step[1] < rows {
				edges = append(edges, [2]int{i, i + step[0] + columns*step[1]})
			}
		}
	}
	return testgame.Write(t, `arena: {map: m.yaml, graph: g.geojson}
pursuers: [{start: [[10, 10]]}, {start: [[30, 15]]}]
evader: {start: anywhere}
capture: {rule: same_place, reward: 100}
discount: 0.95
perception: {sight: 4}
`, testgame.Drawing(columns+1, rows+1, func(int, int) byte { return '.' }), 1, "g.geojson", testgame.Graph(places, testgame.BothWays(edges...)))
}

func TestTheMemoryLimitHoldsFromTheStart(t *testing.T) {
	const limit = 150e6
	for name, path := range map[string]string{"crowded": "../../strategy/testdata/crowd.yaml", "wide": wideGame(t)} {
		plan := filepath.Join(t.TempDir(), "game.plan")
		solve := exec.CommandContext(t.Context(), "quarry", "solve", path, "--memory", fmt.Sprint(int(limit)), "--timeout=10s", "-o", plan)
		if output, err := solve.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", name, err, output)
		}
		if peak := solve.ProcessState.SysUsage().(*syscall.Rusage).Maxrss << 10; peak > limit {
			t.Errorf("%s: it held %d MB", name, peak/1e6)
		}
		must(strategy.Verify(plan))
	}
}

// A command that reads a pipe, to which nothing is written, is in its first phase for as long as the test likes.
func startOnAPipe(t *testing.T, name string, command ...string) *exec.Cmd {
	pipe := filepath.Join(t.TempDir(), name)
	must(0, syscall.Mkfifo(pipe, 0o600))
	process := exec.CommandContext(t.Context(), "quarry", strings.Fields(fmt.Sprintf(strings.Join(command, " "), pipe))...)
	process.Dir = t.TempDir()
	must(0, process.Start())
	writer := must(os.OpenFile(pipe, os.O_WRONLY, 0)) // which waits for the reader
	patience := time.AfterFunc(time.Minute, func() { _ = process.Process.Kill() })
	t.Cleanup(func() { patience.Stop(); _ = writer.Close() })
	return process
}

func TestCtrlCEndsEveryCommandWhileItReads(t *testing.T) {
	for command, status := range map[string]int{
		"verify %s": exitInterrupted, "inspect %s": exitInterrupted, "play %s": exitInterrupted, "plot %s -o x.svg": exitInterrupted,
		"gazebo %s -o world": exitInterrupted, "judge %s": exitInterrupted, "node pursuer --ros-args -p plan:=%s": 0,
		"solve " + must(filepath.Abs(gridGame)) + " --resume -o %s": exitInterrupted,
	} {
		process := startOnAPipe(t, "game.plan", command)
		must(0, process.Process.Signal(os.Interrupt))
		if err := process.Wait(); process.ProcessState.ExitCode() != status {
			t.Errorf("%s: %v", command, err)
		}
	}
}

func TestTheTimeoutHoldsWhileSolveReads(t *testing.T) {
	solve := startOnAPipe(t, "game.plan", "solve", must(filepath.Abs(gridGame)), "--timeout=1ms --resume -o %s")
	if err := solve.Wait(); solve.ProcessState.ExitCode() != exitBadInput {
		t.Error(err)
	}
}

func TestAnInterruptedPlayReportsAndFails(t *testing.T) {
	trace := filepath.Join(t.TempDir(), "trace")
	must(0, syscall.Mkfifo(trace, 0o600))
	var report bytes.Buffer
	play := exec.CommandContext(t.Context(), "quarry", "play", gridPlan, "--episodes=1000000000", "--json", "--trace", trace)
	play.Stdout = &report
	must(0, play.Start())
	stages := must(os.Open(trace))
	must(stages.Read(make([]byte, 1)))
	must(0, play.Process.Signal(os.Interrupt))
	must(io.Copy(io.Discard, stages))
	if err := play.Wait(); play.ProcessState.ExitCode() != exitInterrupted || !strings.Contains(report.String(), "mean_return") {
		t.Errorf("%v: %s", err, &report)
	}
}

func TestAFullDiskIsReportedOnce(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "full.svg")
	must(0, os.Symlink("/dev/full", picture))
	for _, command := range [][]string{
		{"solve", gridGame, "-o", "/dev/full"}, {"play", gridPlan, "--trace", "/dev/full"}, {"train", gridGame, "-o", "/dev/full"}, {"plot", gridPlan, "-o", picture},
	} {
		output, err := exec.CommandContext(t.Context(), "quarry", command...).CombinedOutput()
		if err == nil || bytes.Count(output, []byte("no space left")) != 1 {
			t.Errorf("%s: %v: %s", command[0], err, output)
		}
	}
}
