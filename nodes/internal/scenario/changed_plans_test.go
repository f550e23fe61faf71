package scenario

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"quarry/strategy"
)

// withOneByteChanged copies a plan file, with every checksum right.
func withOneByteChanged(original string, r *rand.Rand, path string) error {
	from, err := zip.OpenReader(original)
	if err != nil {
		return err
	}
	defer func() { _ = from.Close() }()
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	to := zip.NewWriter(file)
	for _, member := range from.File {
		reader, _ := member.Open()
		content, _ := io.ReadAll(reader)
		if member.Name == "bounds.bin" {
			content[r.IntN(len(content))] ^= 1 << r.IntN(8)
		}
		writer, _ := to.Create(member.Name)
		_, _ = writer.Write(content)
	}
	return errors.Join(to.Close(), file.Close())
}

// That play keeps the bounds of a changed plan is shown exactly beside the players.
func TestTheNodesPlayAChangedPlanThatVerifiesAsPlayDoes(t *testing.T) {
	const original, tries, wanted = "../../../strategy/testdata/v1-route.plan", 400, 6
	r, path, played := rand.New(rand.NewPCG(1, 1)), filepath.Join(t.TempDir(), "changed.plan"), 0
	for try := 0; try < tries && played < wanted; try++ {
		if err := withOneByteChanged(original, r, path); err != nil {
			t.Fatal(err)
		}
		if _, err := strategy.Verify(path); err != nil {
			continue
		}
		plan, err := strategy.ReadPlan(path)
		if err != nil {
			t.Fatal(err)
		}
		name := fmt.Sprint("changed", try)
		plans.Store(name, plan)
		rig := newRig(t, name).boot().command("start")
		rig.playEpisodes(2)
		rig.expectSameAsPlay()
		played++
	}
	if played < wanted {
		t.Errorf("only %d of %d changed plans verified", played, tries)
	}
}
