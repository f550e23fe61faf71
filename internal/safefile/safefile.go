// Package safefile replaces files so that a crash or a kill leaves the old content or the new, never a mix.
package safefile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write puts at path whatever write produces. It follows a symbolic link, and
// keeps the permissions of a file that it replaces.
func Write(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	earlier, err := os.Stat(path)
	if err == nil && !earlier.Mode().IsRegular() {
		// Renaming would replace a device such as /dev/null with a file.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(write(file), file.Close())
	}
	draft, err := createBeside(path)
	if err != nil {
		return err
	}
	if earlier != nil {
		_ = draft.Chmod(earlier.Mode().Perm()) // some file systems have no modes
	}
	buffered := bufio.NewWriterSize(draft, 1<<16)
	if err = write(buffered); err == nil {
		err = cmp.Or(buffered.Flush(), draft.Sync())
	}
	if err = cmp.Or(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return err
}

// Check reports why Write would fail at path, so that long work need not be done in vain.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s: it is a directory", path)
	} else if err == nil && !info.Mode().IsRegular() {
		return nil
	}
	draft, err := createBeside(path)
	if err != nil {
		return err
	}
	return cmp.Or(draft.Close(), os.Remove(draft.Name()))
}

func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+rand.Text()[:8])
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, failure.Err)
	}
	return file, err
}

// Same reports whether two paths name one file that exists, so that writing the one would destroy the other.
func Same(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}
