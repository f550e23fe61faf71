// Package testpeer finds the real programs that tests run against, which make
// test installs. Without one a test is skipped, or in CI fails.
package testpeer

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing ends a test that cannot run on this machine, saying why.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	reason := fmt.Sprintf(format, args...)
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Root returns the directory of the checkout.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
	}
	t.Fatalf("no go.mod above the working directory: %v", err)
	return ""
}

// Cached returns the path of something that make test-setup has installed.
func Cached(t testing.TB, elements ...string) string {
	t.Helper()
	cache := os.Getenv("QUARRY_CACHE")
	if cache == "" {
		cache = filepath.Join(Root(t), ".cache")
	}
	path := filepath.Join(append([]string{cache}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "%s is missing: make test-setup installs it", path)
	}
	return path
}

// Python returns the interpreter of the environment that mk/python/NAME.txt describes.
func Python(t testing.TB, name string) string {
	t.Helper()
	return filepath.Join(filepath.Dir(Cached(t, "venv", name, "ready")), "bin", "python")
}

// Program returns the path of a program on PATH, or in root's part of it.
func Program(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{name, filepath.Join("/usr/sbin", name)} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	Missing(t, "%s is not on PATH: make test-setup installs it", name)
	return ""
}
