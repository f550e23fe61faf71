package demo_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"quarry/internal/testkit/testprogram"
)

func TestOneParameterFileServesEveryNodeInSilence(t *testing.T) {
	t.Parallel()
	const sections = "referee:\n  ros__parameters: {node_timeout: 3.0}\nevader_driver:\n  ros__parameters: {link_timeout: 3.0}\n"
	file := filepath.Join(t.TempDir(), "params.yaml")
	if err := os.WriteFile(file, []byte(sections), 0o644); err != nil {
		t.Fatal(err)
	}
	demo := exec.Command(testprogram.Path(t), "demo", planFile(t, "lost"), "--episodes", "1", "--seed", "7", "--speed", "50", "--listen", "off", "--params-file", file)
	output, err := demo.CombinedOutput()
	if err != nil || strings.Contains(string(output), "params.yaml") {
		t.Errorf("the demo ended with %v, and said:\n%s", err, output)
	}
}
