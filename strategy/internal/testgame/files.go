package testgame

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"quarry/game"
)

func checkout() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "../../..")
}

// Load reads a game file, named from the top of the checkout.
func Load(t testing.TB, path string) game.Model {
	t.Helper()
	m, err := game.Load(filepath.Join(checkout(), path))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Shipped reads one of the games that come with quarry.
func Shipped(t testing.TB, name string) game.Model { return Load(t, "config/games/"+name) }

// Reference reads one of the reference games, or skips the test if they are absent.
func Reference(t testing.TB, name string) game.Model {
	t.Helper()
	path := "../shared/games/" + name
	if _, err := os.Stat(filepath.Join(checkout(), path)); err != nil {
		t.Skipf("the reference games are not part of the checkout, and %s is absent", path)
	}
	return Load(t, path)
}
