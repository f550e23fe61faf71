package planfile

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"quarry/internal/badinput"
)

const (
	formatName   = "quarry plan"
	manifestName = "manifest.json"
	boundsName   = "bounds.bin"
	gameFolder   = "game/"
	// Plans are written unpacked. One that was packed again may swell this many times, and no more.
	mostSwelling = 200
)

// Encode writes the plan as an archive.
func (p *Plan) Encode(out io.Writer) error {
	archive := zip.NewWriter(out)
	add := func(name string, write func(io.Writer) error) error {
		const firstDOSDate = 1<<5 | 1
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, ModifiedDate: firstDOSDate}) //nolint:staticcheck // Modified would add a time zone
		if err != nil {
			return err
		}
		return write(member)
	}
	manifest := p.Manifest
	manifest.Format, manifest.Version = formatName, Version
	err := add(manifestName, func(w io.Writer) error { return json.NewEncoder(w).Encode(manifest) })
	for _, name := range slices.Sorted(maps.Keys(p.Files)) {
		err = errors.Join(err, add(gameFolder+name, func(w io.Writer) error {
			_, err := w.Write(p.Files[name])
			return err
		}))
	}
	if err != nil {
		return err
	}
	if err := add(boundsName, p.encodeBounds); err != nil {
		return err
	}
	return archive.Close()
}

// ID returns the SHA-256 of the game and the bounds. How long they took to find is no part of it.
func (p *Plan) ID() string {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(p.Files)) {
		_, _ = fmt.Fprintf(hash, "%q %x\n", name, sha256.Sum256(p.Files[name]))
	}
	_ = p.encodeBounds(hash) // a hash never fails
	return hex.EncodeToString(hash.Sum(nil))
}

// Read reads a plan file.
func Read(path string) (*Plan, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, badinput.Errorf("cannot read the plan: %w", err)
	}
	p, err := Decode(data)
	if err != nil {
		return nil, badinput.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// Decode reads the bytes of a plan file.
func Decode(data []byte) (*Plan, error) {
	members, err := unpack(data)
	if err != nil {
		return nil, err
	}
	p := &Plan{Files: map[string][]byte{}}
	err = json.Unmarshal(members[manifestName], &p.Manifest)
	switch m := p.Manifest; {
	case m.Format == formatName && m.Version > Version:
		return nil, fmt.Errorf("the plan has format %d, and this quarry reads up to %d: upgrade quarry", m.Version, Version)
	case err != nil || m.Format != formatName || m.Version < 1:
		return nil, fmt.Errorf("this is not a plan: it has no valid %s", manifestName)
	}
	for name, content := range members {
		if name, inFolder := strings.CutPrefix(name, gameFolder); inFolder && name != "" {
			p.Files[name] = content
		}
	}
	if err := p.decodeBounds(members[boundsName]); err != nil {
		return nil, fmt.Errorf("the plan is damaged: %s: %w", boundsName, err)
	}
	return p, nil
}

func unpack(data []byte) (map[string][]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	switch {
	case err == nil:
	case len(data) == 0 || bytes.HasPrefix(data, []byte("PK")):
		return nil, fmt.Errorf("the plan is cut off or damaged, at %d bytes: copy it or solve it again", len(data))
	default:
		return nil, errors.New("this is not a plan: `quarry solve` makes one from a game")
	}
	members, room := map[string][]byte{}, uint64(len(data))*mostSwelling
	for _, member := range archive.File {
		if member.UncompressedSize64 > room {
			return nil, fmt.Errorf("the plan is damaged: %s claims %d bytes", member.Name, member.UncompressedSize64)
		}
		room -= member.UncompressedSize64
		content := bytes.NewBuffer(make([]byte, 0, min(member.UncompressedSize64, uint64(len(data)))+bytes.MinRead))
		reader, err := member.Open()
		if err == nil {
			_, err = content.ReadFrom(reader)
		}
		if err != nil {
			return nil, fmt.Errorf("the plan is damaged: %s: %w", member.Name, err)
		}
		members[member.Name] = content.Bytes()
	}
	return members, nil
}
