package search

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"quarry/game"
	"quarry/internal/planarchive"
	"quarry/internal/safefile"
)

// formatVersion is above 1 so that a quarry that knows no searches asks to be upgraded.
const formatVersion = 2

// A manifest is the part of a plan that people and scripts can read. Only its promise is read back, to be proved.
type manifest struct {
	planarchive.Header
	Promise Promise `json:"promise"`
	Seconds float64 `json:"sweep_seconds"`
	Metres  float64 `json:"sweep_metres"`
}

// Write stores the plan and its game in one file. An earlier file at path stays whole until the new one is.
func (p *Plan) Write(path string) error {
	if p.addedRobots {
		return errors.New("cannot write a plan for more robots than the game file has")
	}
	if err := safefile.Write(path, p.encode); err != nil {
		return fmt.Errorf("cannot write the plan: %w", err)
	}
	return nil
}

func (p *Plan) encode(out io.Writer) error {
	source := p.game.Source()
	header := planarchive.Header{Format: planarchive.Format, Version: formatVersion, Game: source.Kind}
	return planarchive.Write(out, manifest{header, p.promise, p.Seconds(), p.Metres()}, source.Files, p.members()...)
}

// members are the plan's files beside its manifest and its game.
func (p *Plan) members() []planarchive.Member {
	members := []planarchive.Member{{Name: sweepName, Chunks: [][]byte{encodeSweep(p.steps, p.blind)}}}
	if p.promise == Likely {
		members = append(members, p.rounds.members()...)
	}
	return members
}

// ID returns a SHA-256 of the game, the promise and all that keeps it.
func (p *Plan) ID() string {
	id := planarchive.HashOfGame(p.game.Source().Files)
	_, _ = fmt.Fprintln(id, p.promise)
	for _, member := range p.members() {
		for _, chunk := range member.Chunks {
			id.Write(chunk)
		}
	}
	return hex.EncodeToString(id.Sum(nil))
}

// ReadPlanGame returns the game of a plan file, and the plan's ID. It is quick, as it proves nothing.
func ReadPlanGame(path string) (search *game.Search, id string, err error) {
	plan, err := readUnproved(path)
	if err != nil {
		return nil, "", err
	}
	return plan.game, plan.ID(), nil
}

func readUnproved(path string) (plan *Plan, err error) {
	err = planarchive.WithFile(path, func(archive *planarchive.Archive) error {
		plan, err = decode(archive)
		return err
	})
	return plan, err
}

// decode checks that a plan's numbers name things that exist, and leaves what they claim to the proof.
func decode(archive *planarchive.Archive) (*Plan, error) {
	var m manifest
	if archive.Game != planarchive.SearchKind {
		return nil, errors.New("this is the plan of a game with an evader, not of a search")
	}
	if err := archive.Manifest(formatVersion, &m); err != nil {
		return nil, err
	}
	if m.Promise != Sure && m.Promise != Likely && m.Promise != Still {
		return nil, fmt.Errorf("the plan is damaged: %.20q is no promise", m.Promise)
	}
	files, err := archive.GameFiles()
	if err != nil {
		return nil, err
	}
	search, err := game.RestoreSearch(game.Source{Kind: m.Game, Files: files})
	if err != nil {
		return nil, err
	}
	text, err := unpack(archive, sweepName, largestSweep)
	if err != nil {
		return nil, err
	}
	steps, blind, err := decodeSweep(text, search)
	if err != nil {
		return nil, fmt.Errorf("the plan is damaged: %s: %w", sweepName, err)
	}
	plan := newPlan(search, m.Promise, steps, blind)
	if m.Promise == Likely {
		plan.rounds, err = decodeRounds(archive, search)
	}
	return plan, err
}

func unpack(archive *planarchive.Archive, name string, largest uint64) ([]byte, error) {
	if size := archive.SizeOf(name); size > largest {
		return nil, fmt.Errorf("the plan is damaged: %s has %d bytes, and the limit is %d", name, size, largest)
	}
	return archive.Unpack(name)
}
