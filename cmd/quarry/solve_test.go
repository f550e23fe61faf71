package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"quarry/strategy"
)

func TestCtrlCLeavesAValidPlan(t *testing.T) {
	plan := filepath.Join(t.TempDir(), "grid.plan")
	solve := exec.CommandContext(t.Context(), "quarry", "solve", "../../config/games/grid3x3.yaml", "--epsilon=1e-6", "-o", plan)
	pipe, err := solve.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := solve.Start(); err != nil {
		t.Fatal(err)
	}
	notes := bufio.NewReader(pipe)
	if line, _ := notes.ReadString('\n'); !strings.Contains(line, "lower") || !strings.Contains(line, "upper") {
		t.Fatalf("the progress line is %q", line)
	}
	if err := solve.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(notes)
	if err := solve.Wait(); err != nil || !strings.Contains(string(rest), "was interrupted") {
		t.Fatalf("%v: %s", err, rest)
	}
	if bounds, err := strategy.Verify(plan); err != nil || bounds.Lower > 6.922 || bounds.Upper < 6.595 {
		t.Errorf("%v: %v", bounds, err)
	}
}
