package demo_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"quarry/cmd/quarry/internal/demo"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testprogram"
	"quarry/strategy"
)

func TestMain(m *testing.M) { testprogram.Main(m) }

func planFile(t testing.TB, game string) string {
	switch game {
	case "lost", "corridors":
		return testprogram.Plan(t, "../../../../nodes/internal/scenario/testdata/"+game+".yaml", 0.1)
	case "depot-two":
		path := "../../../../../shared/games/routes/depot-two.yaml"
		if _, err := os.Stat(path); err != nil {
			t.Skip("Nav2's depot is no part of this repository")
		}
		return testprogram.Plan(t, path, 0.3)
	}
	return testprogram.Plan(t, "../../../../config/games/"+game+".yaml", 1)
}

func TestTheDemoPlaysAsPlayDoes(t *testing.T) {
	t.Parallel()
	for game, episodes := range map[string]int{"lost": 20, "grid3x3": 3, "corridors": 2} {
		t.Run(game, func(t *testing.T) {
			t.Parallel()
			heard, played := filepath.Join(t.TempDir(), "demo.jsonl"), filepath.Join(t.TempDir(), "play.jsonl")
			common := []string{planFile(t, game), "--episodes", fmt.Sprint(episodes), "--seed", "7", "--json", "--trace"}
			var demo demo.Result
			var play struct {
				Mean   float64 `json:"mean_return"`
				Stderr float64 `json:"stderr"`
			}
			testprogram.JSON(t, &demo, slices.Concat([]string{"demo", "--speed", "50"}, common, []string{heard})...)
			testprogram.JSON(t, &play, slices.Concat([]string{"play"}, common, []string{played})...)

			got, _ := os.ReadFile(heard)
			want, _ := os.ReadFile(played)
			if len(want) == 0 || !bytes.Equal(got, want) {
				t.Errorf("over DDS the stages were\n%s\nand in play\n%s", got, want)
			}
			withinBounds := demo.MeanReturn >= demo.Lower-4*play.Stderr && demo.MeanReturn <= demo.Upper+4*play.Stderr
			if demo.Episodes != episodes || math.Abs(demo.MeanReturn-play.Mean) > 1e-9 || episodes >= 20 && !withinBounds {
				t.Errorf("the demo gave %+v, and play %+v", demo, play)
			}
			if demo.MinSeparation < 0.3 || demo.MinClearance <= 0 {
				t.Errorf("the robots came too close: %+v", demo)
			}
		})
	}
}

func TestTheDemoPutsDriftingRobotsBack(t *testing.T) {
	t.Parallel()
	plan, err := strategy.ReadPlan(planFile(t, "lost"))
	if err != nil {
		t.Fatal(err)
	}
	log, seed := new(rostest.Text), uint64(1)
	result, err := demo.Run(t.Context(), plan, demo.Options{
		Program: testprogram.Path(t), PlanFile: planFile(t, "lost"), Episodes: 3, Speed: 1000, Seed: &seed, ParamsFile: "testdata/drifting.yaml", Listen: "off", Log: log,
	})
	if err != nil || result.Episodes != 3 || result.MinClearance <= 0 || !strings.Contains(log.String(), "put the robots back") {
		t.Errorf("%+v, %v\n%s", result, err, log)
	}
}

// family lists a process's children and theirs.
func family(parent int) (pids []int) {
	for _, child := range testprogram.Children(parent) {
		pids = append(append(pids, child), family(child)...)
	}
	return pids
}

func running(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestTheDemoLeavesNoProcessBehind(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		signal syscall.Signal
		node   bool
		says   string
	}{
		"interrupted": {syscall.SIGINT, false, "Episodes: "},
		"killed":      {syscall.SIGKILL, false, ""},
		"a node dies": {syscall.SIGKILL, true, "ended before the game did"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			out := new(rostest.Text)
			demo := exec.Command(testprogram.Path(t), "demo", planFile(t, "lost"), "--episodes", "1000")
			demo.Stdout, demo.Stderr, demo.Env = out, out, append(os.Environ(), "TMPDIR="+t.TempDir())
			if err := demo.Start(); err != nil {
				t.Fatal(err)
			}
			defer func() { _ = demo.Process.Kill() }()
			out.Await(t, "stage  0")
			pids, victim := family(demo.Process.Pid), demo.Process.Pid
			if c.node {
				victim = pids[0]
			}
			_ = syscall.Kill(victim, c.signal)
			if err := demo.Wait(); (err == nil) != (c.signal == syscall.SIGINT) || !strings.Contains(out.String(), c.says) || len(pids) < 9 {
				t.Errorf("the demo had %d processes, ended with %v, and said:\n%s", len(pids), err, out)
			}
			rostest.Eventually(t, "every process to end", func() bool { return !slices.ContainsFunc(pids, running) })
		})
	}
}

// largestResident returns the resident memory of the largest of some processes, in MB.
func largestResident(pids []int) (largest float64) {
	for _, pid := range pids {
		var size, resident float64
		statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
		_, _ = fmt.Sscan(string(statm), &size, &resident)
		largest = max(largest, resident*float64(os.Getpagesize())/1e6)
	}
	return largest
}

// BenchmarkSoak plays an episode over DDS for each iteration, on rough robots: use -benchtime=1000x.
// It gives the memory of the largest node in the second tenth of the run, and in the last.
func BenchmarkSoak(b *testing.B) {
	for _, game := range []string{"lost", "grid3x3", "building", "depot-two"} {
		b.Run(game, func(b *testing.B) {
			plan, err := strategy.ReadPlan(planFile(b, game))
			if err != nil {
				b.Fatal(err)
			}
			log, resident := new(rostest.Text), []float64{}
			done := make(chan struct{})
			sampled := make(chan []float64)
			go func() {
				for ticks := time.Tick(100 * time.Millisecond * time.Duration(1+b.N/50)); ; {
					select {
					case <-ticks:
						resident = append(resident, largestResident(family(os.Getpid())))
					case <-done:
						sampled <- resident
						return
					}
				}
			}()
			result, err := demo.Run(b.Context(), plan, demo.Options{
				Program: testprogram.Path(b), PlanFile: planFile(b, game), Episodes: b.N, Speed: 1000, ParamsFile: "testdata/rough.yaml", Listen: "off", Log: log,
			})
			close(done)
			samples := <-sampled
			if err != nil || result.Episodes != b.N || result.MinSeparation < 0.3 || result.MinClearance <= 0 || len(samples) == 0 {
				b.Fatalf("%+v, %v\n%s", result, err, log)
			}
			tenth := len(samples) / 10
			b.ReportMetric(slices.Max(samples[tenth:2*tenth+1]), "early-MB")
			b.ReportMetric(slices.Max(samples[len(samples)-tenth-1:]), "late-MB")
			b.ReportMetric(slices.Max(samples), "peak-MB")
			b.ReportMetric(result.MinSeparation, "separation-m")
			b.ReportMetric(result.MinClearance, "clearance-m")
			b.ReportMetric(result.MeanReturn, "mean-return")
			if warnings := strings.Count(log.String(), "[WARN]"); warnings > 0 {
				b.Logf("%d warnings:\n%s", warnings, log)
			}
		})
	}
}

// BenchmarkBusyCore plays an episode of the office for each iteration, at the default timeouts, with
// every node on one core beside a busy loop: use -benchtime=10x. No robot may be stopped.
func BenchmarkBusyCore(b *testing.B) {
	plan, err := strategy.ReadPlan(planFile(b, "office"))
	if err != nil {
		b.Fatal(err)
	}
	pinned := filepath.Join(b.TempDir(), "quarry")
	if err := os.WriteFile(pinned, fmt.Appendf(nil, "#!/bin/sh\nexec taskset -c 0 %q \"$@\"\n", testprogram.Path(b)), 0o700); err != nil {
		b.Fatal(err)
	}
	rostest.Run(b, exec.Command("taskset", "-c", "0", "sh", "-c", "while :; do :; done"))
	log, stages := new(rostest.Text), 0
	result, err := demo.Run(b.Context(), plan, demo.Options{
		Program: pinned, PlanFile: planFile(b, "office"), Episodes: b.N, Speed: 10, ParamsFile: "testdata/defaults.yaml", Listen: "off", Log: log,
		OnStage: func(demo.Stage) { stages++ },
	})
	if said := log.String(); err != nil || result.Episodes != b.N || result.MinClearance <= 0 || strings.Contains(said, "stopped: ") || strings.Contains(said, "lost the node") {
		b.Fatalf("%+v, %v\n%s", result, err, log)
	}
	b.ReportMetric(float64(stages), "stages")
	b.ReportMetric(result.MinSeparation, "separation-m")
}
