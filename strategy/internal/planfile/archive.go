package planfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/flate"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"quarry/internal/input/badinput"
)

const (
	formatName   = "quarry plan"
	manifestName = "manifest.json"
	boundsName   = "bounds.bin"
	gameFolder   = "game/"
	// A plan may swell this many times as it is unpacked. Its lists may take as much again, and the allowance.
	mostSwelling  = 200
	allowance     = 32 << 20
	packedAbove   = 24 << 20 // smaller bounds are not worth the time that packing takes
	largestMember = 1<<32 - 1
)

// Encode writes the plan as an archive.
func (p *Plan) Encode(out io.Writer) error {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	manifest := p.Manifest
	manifest.Format, manifest.Version = formatName, Version
	text, err := json.Marshal(manifest)
	if err != nil {
		return err
	}
	err = addMember(archive, manifestName, append(text, '\n'))
	for _, name := range slices.Sorted(maps.Keys(p.Files)) {
		err = cmp.Or(err, addMember(archive, gameFolder+name, p.Files[name]))
	}
	return cmp.Or(err, addMember(archive, boundsName, p.encoded...), archive.Close())
}

// addMember writes chunks as one member of an archive, which is packed if it is large.
func addMember(archive *zip.Writer, name string, chunks ...[]byte) error {
	const firstDOSDate = 1<<5 | 1
	header, size := &zip.FileHeader{Name: name, ModifiedDate: firstDOSDate}, 0 //nolint:staticcheck // Modified would add a time zone
	for _, chunk := range chunks {
		size += len(chunk)
	}
	if name == boundsName && size > packedAbove {
		header.Method = zip.Deflate
	}
	member, err := archive.CreateHeader(header)
	for i := 0; err == nil && i < len(chunks); i++ {
		_, err = member.Write(chunks[i])
	}
	return err
}

// ID returns the SHA-256 of the game and the bounds. How long they took to find is no part of it.
func (p *Plan) ID() string {
	id := p.hashOfGame()
	for _, chunk := range p.encoded {
		id.Write(chunk)
	}
	return hex.EncodeToString(id.Sum(nil))
}

func (p *Plan) hashOfGame() hash.Hash {
	id := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(p.Files)) {
		_, _ = fmt.Fprintf(id, "%q %x\n", name, sha256.Sum256(p.Files[name]))
	}
	return id
}

// Read reads a plan file.
func Read(path string) (p *Plan, err error) {
	err = withFile(path, func(file io.ReaderAt, size int64) error {
		p, err = Decode(file, size)
		return err
	})
	return p, err
}

// ReadGame reads the manifest, the game and the ID of a plan file. It leaves the lists empty, and needs no memory for them.
func ReadGame(path string) (p *Plan, id string, err error) {
	err = withFile(path, func(file io.ReaderAt, size int64) error {
		var bounds *zip.File
		if p, bounds, err = open(file, size); err != nil {
			return err
		}
		sum := p.hashOfGame()
		err = unpackInto(sum, bounds)
		id = hex.EncodeToString(sum.Sum(nil))
		return err
	})
	return p, id, err
}

func withFile(path string, read func(io.ReaderAt, int64) error) error {
	file, err := os.Open(path)
	if err != nil {
		return badinput.Errorf("cannot read the plan: %w", err)
	}
	defer func() { _ = file.Close() }()
	if info, statErr := file.Stat(); statErr == nil && info.Mode().IsRegular() {
		err = read(file, info.Size())
	} else if data, readErr := io.ReadAll(file); readErr == nil { // a pipe has no size
		err = read(bytes.NewReader(data), int64(len(data)))
	} else {
		return badinput.Errorf("cannot read the plan: %w", readErr)
	}
	if err != nil {
		return badinput.Errorf("%s: %w", path, err)
	}
	return nil
}

// Decode reads the bytes of a plan file.
func Decode(file io.ReaderAt, size int64) (*Plan, error) {
	p, bounds, err := open(file, size)
	if err != nil {
		return nil, err
	}
	data, err := unpack(bounds)
	if err != nil {
		return nil, err
	}
	if err := p.decodeBounds(data, mostSwelling*int(size)+allowance); err != nil {
		return nil, fmt.Errorf("the plan is damaged: %s: %w", boundsName, err)
	}
	return p, nil
}

// open reads all of a plan but its bounds, and returns their member.
func open(file io.ReaderAt, size int64) (p *Plan, bounds *zip.File, err error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		magic := make([]byte, 2)
		if _, _ = file.ReadAt(magic, 0); size == 0 || string(magic) == "PK" {
			return nil, nil, fmt.Errorf("the plan is cut off or damaged, at %d bytes: copy it or solve it again", size)
		}
		return nil, nil, errors.New("this is not a plan: `quarry solve` makes one from a game")
	}
	p = &Plan{Files: map[string][]byte{}}
	var manifest []byte
	room := uint64(size) * mostSwelling
	for _, member := range archive.File {
		if member.UncompressedSize64 > min(room, largestMember) {
			return nil, nil, fmt.Errorf("the plan is damaged: %s claims %d bytes", member.Name, member.UncompressedSize64)
		}
		room -= member.UncompressedSize64
		switch name, ofGame := strings.CutPrefix(member.Name, gameFolder); {
		case ofGame && name != "":
			p.Files[name], err = unpack(member)
		case member.Name == manifestName:
			manifest, err = unpack(member)
		case member.Name == boundsName:
			bounds = member
		}
		if err != nil {
			return nil, nil, err
		}
	}
	err = json.Unmarshal(manifest, &p.Manifest)
	switch m := p.Manifest; {
	case m.Format == formatName && m.Version > Version:
		return nil, nil, fmt.Errorf("the plan has format %d, and this quarry reads up to %d: upgrade quarry", m.Version, Version)
	case err != nil || m.Format != formatName || m.Version < 1:
		return nil, nil, fmt.Errorf("this is not a plan: it has no valid %s", manifestName)
	case bounds == nil:
		return nil, nil, fmt.Errorf("the plan is damaged: it has no %s", boundsName)
	}
	return p, bounds, nil
}

func unpack(member *zip.File) ([]byte, error) {
	content := bytes.NewBuffer(make([]byte, 0, member.UncompressedSize64+bytes.MinRead))
	err := unpackInto(content, member)
	return content.Bytes(), err
}

func unpackInto(out io.Writer, member *zip.File) error {
	reader, err := member.Open()
	if err == nil {
		_, err = io.Copy(out, reader)
	}
	if err != nil {
		return fmt.Errorf("the plan is damaged: %s: %w", member.Name, err)
	}
	return nil
}
