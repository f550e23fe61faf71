// Package testprogram builds the quarry command for tests that run it as a user does.
package testprogram

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

var (
	scratch string
	made    sync.Map // by path: the function that makes the file, once
)

// Main runs a package's tests, and removes what they built.
func Main(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "quarry-test-"); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m.Run()
}

// output returns the path of a file that a command writes, given -o.
func output(t testing.TB, name string, command ...string) string {
	t.Helper()
	path := filepath.Join(scratch, name)
	once, _ := made.LoadOrStore(path, sync.OnceValues(func() ([]byte, error) {
		return exec.Command(command[0], append([]string{command[1], "-o", path}, command[2:]...)...).CombinedOutput()
	}))
	if printed, err := once.(func() ([]byte, error))(); err != nil {
		t.Fatalf("%v: %v\n%s", command, err, printed)
	}
	return path
}

// Path returns the path of the command.
func Path(t testing.TB) string { return output(t, "quarry", "go", "build", "quarry/cmd/quarry") }

// Plan returns the path of a repeatable plan for a game file, solved to a gap of epsilon.
func Plan(t testing.TB, game string, epsilon float64) string {
	name := fmt.Sprint(filepath.Base(game), "-", epsilon, ".plan")
	return output(t, name, Path(t), "solve", game, "--epsilon", fmt.Sprint(epsilon), "--threads", "1")
}

// JSON runs the command, and decodes what it prints into result.
func JSON(t testing.TB, result any, args ...string) {
	t.Helper()
	var log bytes.Buffer
	cmd := exec.Command(Path(t), args...)
	cmd.Stderr = &log
	out, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(out, result)
	}
	if err != nil {
		t.Fatalf("quarry %v: %v\n%s%s", args, err, out, &log)
	}
}

// Children lists the live processes that a process has started.
func Children(parent int) (pids []int) {
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range stats {
		stat, _ := os.ReadFile(path)
		var pid, ppid int
		var name, state string
		if n, _ := fmt.Sscan(string(stat), &pid, &name, &state, &ppid); n == 4 && ppid == parent && state != "Z" {
			pids = append(pids, pid)
		}
	}
	return pids
}
