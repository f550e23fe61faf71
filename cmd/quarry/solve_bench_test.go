package main

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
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
func benchmarkSolve(b *testing.B, quarry string, args ...string) (each time.Duration) {
	plan := filepath.Join(b.TempDir(), "game.plan")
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
	return each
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
					ours := benchmarkSolve(b, quarry, game, "--threads", threads)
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
		{"diagonal.yaml"}, {"public/peg06.osposg"}, {"public/peg07.osposg"},
		{"open-room.yaml", "--timeout=110s"}, {"open-room.yaml", "--memory=200MB"},
	} {
		b.Run(filepath.Base(c[0]), func(b *testing.B) {
			benchmarkSolve(b, quarry, append([]string{filepath.Join(folder, "games", c[0])}, c[1:]...)...)
		})
	}
}

func BenchmarkShippedGames(b *testing.B) {
	games, _ := filepath.Glob("../../config/games/*.yaml")
	quarry := built(b, ".")
	for _, game := range games {
		b.Run(filepath.Base(game), func(b *testing.B) { benchmarkSolve(b, quarry, game) })
	}
}
