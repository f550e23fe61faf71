package planfile

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"quarry/internal/planarchive"
)

const (
	boundsName  = "bounds.bin"
	allowance   = 32 << 20 // what a plan's lists may take, beyond the most that its file may swell to
	packedAbove = 24 << 20 // smaller bounds are not worth the time that packing takes
)

// Encode writes the plan as an archive.
func (p *Plan) Encode(out io.Writer) error {
	manifest, size := p.Manifest, 0
	manifest.Format = planarchive.Format
	for _, chunk := range p.encoded {
		size += len(chunk)
	}
	return planarchive.Write(out, manifest, p.Files, planarchive.Member{Name: boundsName, Chunks: p.encoded, Packed: size > packedAbove})
}

// ID returns the SHA-256 of the game and the bounds. How long they took to find is no part of it.
func (p *Plan) ID() string {
	id := planarchive.HashOfGame(p.Files)
	for _, chunk := range p.encoded {
		id.Write(chunk)
	}
	return hex.EncodeToString(id.Sum(nil))
}

// Read reads a plan file.
func Read(path string) (p *Plan, err error) {
	err = planarchive.WithFile(path, func(archive *planarchive.Archive) error {
		p, err = decode(archive)
		return err
	})
	return p, err
}

// ReadGame reads the manifest, the game and the ID of a plan file. It leaves the lists empty, and needs no memory for them.
func ReadGame(path string) (p *Plan, id string, err error) {
	err = planarchive.WithFile(path, func(archive *planarchive.Archive) error {
		if p, err = decodeGame(archive); err != nil {
			return err
		}
		sum := planarchive.HashOfGame(p.Files)
		err = archive.UnpackInto(sum, boundsName)
		id = hex.EncodeToString(sum.Sum(nil))
		return err
	})
	return p, id, err
}

// Decode reads the bytes of a plan file.
func Decode(file io.ReaderAt, size int64) (*Plan, error) {
	archive, err := planarchive.Open(file, size)
	if err != nil {
		return nil, err
	}
	return decode(archive)
}

func decode(archive *planarchive.Archive) (*Plan, error) {
	p, err := decodeGame(archive)
	if err != nil {
		return nil, err
	}
	data, err := archive.Unpack(boundsName)
	if err != nil {
		return nil, err
	}
	if err := p.decodeBounds(data, planarchive.MostSwelling*int(archive.Size)+allowance); err != nil {
		return nil, fmt.Errorf("the plan is damaged: %s: %w", boundsName, err)
	}
	return p, nil
}

// decodeGame reads all of a plan but its bounds.
func decodeGame(archive *planarchive.Archive) (p *Plan, err error) {
	if archive.Game == planarchive.SearchKind {
		return nil, errors.New("this is the plan of a search, and a game with an evader is needed here")
	}
	p = &Plan{}
	if err := archive.Manifest(Version, &p.Manifest); err != nil {
		return nil, err
	}
	p.Files, err = archive.GameFiles()
	return p, err
}
