// Package config holds the games and robot presets that quarry ships, so that
// the binary has them wherever it is run.
package config

import "embed"

// Files has the folders games and robots.
//
//go:embed */*
var Files embed.FS
