package nodes

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/nodes/internal/sense/watch"
)

// keptFile returns the path of a file in which a node keeps something through a restart.
func keptFile(name string) string {
	return filepath.Join(cmp.Or(os.Getenv("ROS_HOME"), filepath.Join(os.Getenv("HOME"), ".ros")), "quarry", name)
}

// keepFurniture restores what a watch has learnt from a file, and keeps that up to date. A slow disk does not hold the watch up.
func keepFurniture(h *host, w *watch.Watch, path string) error {
	path = cmp.Or(path, keptFile(fmt.Sprintf("furniture-%.16s.json", h.setup.Plan)))
	data, err := os.ReadFile(path)
	if err == nil {
		err = w.Restore(data)
		h.Infof("taking the furniture from %s", path)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return badinput.Errorf("%s: %w; remove the file, or set furniture_file to another", path, err)
	}
	save := func(data []byte) {
		err := os.MkdirAll(filepath.Dir(path), 0o755)
		if err == nil {
			err = safefile.Write(path, func(w io.Writer) error {
				_, err := w.Write(data)
				return err
			})
		}
		if err != nil {
			h.Warnf("a restart would forget the furniture: %v", err)
		}
	}
	saved, idle := w.Changes(), make(chan struct{}, 1)
	idle <- struct{}{}
	h.Every(time.Second/2, func() {
		if saved == w.Changes() || len(idle) == 0 {
			return
		}
		<-idle
		data := w.Furniture()
		saved = w.Changes()
		go func() {
			save(data)
			idle <- struct{}{}
		}()
	})
	h.atExit(func() {
		if <-idle; saved != w.Changes() {
			save(w.Furniture())
		}
	})
	return nil
}
