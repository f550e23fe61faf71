package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheEarlierFileStaysWholeUntilTheNewOneIs(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Symlink(path, link)); err != nil {
		t.Fatal(err)
	}
	long := strings.Repeat("new", 100_000)
	for _, failure := range []error{errors.New("disk full"), nil} {
		err := Write(link, func(w io.Writer) error {
			_, _ = io.WriteString(w, long)
			if content(t, path) != "old" {
				t.Error("a kill now would damage the earlier file")
			}
			return failure
		})
		if !errors.Is(err, failure) || (content(t, path) == long) != (failure == nil) {
			t.Errorf("with failure %v: error %v, and %d bytes", failure, err, len(content(t, path)))
		}
	}
	if left, _ := os.ReadDir(folder); len(left) != 2 {
		t.Errorf("left behind: %v", left)
	}
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestCheckNamesThePath(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "missing", "file")} {
		if err := Check(path); err == nil || !strings.HasPrefix(err.Error(), path+": ") {
			t.Errorf("%s: %v", path, err)
		}
	}
	if err := Check(filepath.Join(folder, "file")); err != nil {
		t.Error(err)
	}
}
