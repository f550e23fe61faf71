package poselog

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"quarry/internal/input/textfile/resave"
	"quarry/perception"
)

func TestShippedLogSavedAgainReadsTheSame(t *testing.T) {
	const shipped = "../../../../config/games/maps/office-rooms.csv"
	office := Arena{2, perception.Rect{Min: perception.Point{X: -3, Y: -2}, Max: perception.Point{X: 3, Y: 2}}, func(perception.Point) bool { return true }}
	text, _ := os.ReadFile(shipped)
	clean, err := Read(shipped, office)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "log.csv")
	for way, save := range resave.Ways {
		if err := os.WriteFile(path, []byte(save(string(text), true)), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := Read(path, office); err != nil || !reflect.DeepEqual(got.Samples, clean.Samples) || !reflect.DeepEqual(got.Names, clean.Names) {
			t.Errorf("with %s the log reads differently: %v", way, err)
		}
	}
}
