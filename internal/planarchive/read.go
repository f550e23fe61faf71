package planarchive

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"quarry/internal/input/badinput"
)

// MostSwelling is how many times its size a plan may take when it is unpacked.
const MostSwelling = 200

const largestMember = 1<<32 - 1

// An Archive is an open plan file, of which only the manifest has been read.
type Archive struct {
	Header
	Size int64 // of the file

	manifest []byte
	members  map[string]*zip.File
}

// WithFile opens a plan file for as long as read takes. Its errors are bad input, and name the file.
func WithFile(path string, read func(*Archive) error) error {
	file, err := os.Open(path)
	if err != nil {
		return badinput.Errorf("cannot read the plan: %w", err)
	}
	defer func() { _ = file.Close() }()
	content, size, err := sized(file)
	if err != nil {
		return badinput.Errorf("cannot read the plan: %w", err)
	}
	archive, err := Open(content, size)
	if err == nil {
		err = read(archive)
	}
	if err != nil {
		return badinput.Errorf("%s: %w", path, err)
	}
	return nil
}

func sized(file *os.File) (io.ReaderAt, int64, error) {
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		return file, info.Size(), nil
	}
	data, err := io.ReadAll(file) // a pipe has no size
	return bytes.NewReader(data), int64(len(data)), err
}

// HoldsSearch reports whether a file is a search's plan. It says no of a pipe, which a look would empty.
func HoldsSearch(path string) (holds bool) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	_ = WithFile(path, func(a *Archive) error {
		holds = a.Game == SearchKind
		return nil
	})
	return holds
}

// Open reads the list of members, and the manifest.
func Open(file io.ReaderAt, size int64) (*Archive, error) {
	zipped, err := zip.NewReader(file, size)
	if err != nil {
		magic := make([]byte, 2)
		_, _ = file.ReadAt(magic, 0)
		if size == 0 || string(magic) == "PK" {
			return nil, fmt.Errorf("the plan is cut off or damaged, at %d bytes: copy it or solve it again", size)
		}
		return nil, errors.New("this is not a plan: `quarry solve` makes one from a game")
	}
	a := &Archive{Size: size, members: map[string]*zip.File{}}
	room := uint64(size) * MostSwelling
	for _, member := range zipped.File {
		if member.UncompressedSize64 > min(room, largestMember) {
			return nil, fmt.Errorf("the plan is damaged: %s claims %d bytes", member.Name, member.UncompressedSize64)
		}
		room -= member.UncompressedSize64
		a.members[member.Name] = member
	}
	if a.members[manifestName] != nil {
		if a.manifest, err = a.Unpack(manifestName); err != nil {
			return nil, err
		}
	}
	if json.Unmarshal(a.manifest, &a.Header) != nil || a.Format != Format || a.Version < 1 {
		return nil, errNoManifest
	}
	return a, nil
}

var errNoManifest = errors.New("this is not a plan: it has no valid " + manifestName)

// Manifest decodes the manifest, for a reader that knows the versions up to the newest.
func (a *Archive) Manifest(newest int, into any) error {
	if a.Version > newest {
		return fmt.Errorf("the plan has format %d, and this quarry reads up to %d: upgrade quarry", a.Version, newest)
	}
	if json.Unmarshal(a.manifest, into) != nil {
		return errNoManifest
	}
	return nil
}

// GameFiles unpacks the game's files.
func (a *Archive) GameFiles() (files map[string][]byte, err error) {
	files = map[string][]byte{}
	for member := range a.members {
		name, ofGame := strings.CutPrefix(member, gameFolder)
		if !ofGame || name == "" {
			continue
		}
		if files[name], err = a.Unpack(member); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// SizeOf returns how long a member is when unpacked, or 0 if there is none.
func (a *Archive) SizeOf(name string) uint64 {
	if a.members[name] == nil {
		return 0
	}
	return a.members[name].UncompressedSize64
}

// Unpack returns a member's content.
func (a *Archive) Unpack(name string) ([]byte, error) {
	content := bytes.NewBuffer(make([]byte, 0, a.SizeOf(name)+bytes.MinRead))
	err := a.UnpackInto(content, name)
	return content.Bytes(), err
}

// UnpackInto copies a member's content.
func (a *Archive) UnpackInto(out io.Writer, name string) error {
	member := a.members[name]
	if member == nil {
		return fmt.Errorf("the plan is damaged: it has no %s", name)
	}
	reader, err := member.Open()
	if err == nil {
		_, err = io.Copy(out, reader)
	}
	if err != nil {
		return fmt.Errorf("the plan is damaged: %s: %w", name, err)
	}
	return nil
}
