package testgame

import (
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
