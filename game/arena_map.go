package game

import "quarry/internal/yamlfile"

func readMapFloor(v, _ yamlfile.Value, _ string, _ opener) *floor {
	v.Failf("maps cannot be read yet")
	return nil
}
