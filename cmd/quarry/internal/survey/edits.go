package survey

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Each text file that a survey writes holds the mark, and a seal: the checksum of the file with a blank seal.
const (
	mark      = "quarry survey"
	blankSeal = "crc-00000000"
)

var sealPattern = regexp.MustCompile(`crc-[0-9a-f]{8}`)

func sealed(text []byte) []byte {
	return bytes.Replace(text, []byte(blankSeal), fmt.Appendf(nil, "crc-%08x", crc32.ChecksumIEEE(text)), 1)
}

// isUnedited reports whether a file is just as a survey wrote it. One with no seal may have been edited.
func isUnedited(text []byte) bool {
	seal := sealPattern.Find(text)
	return seal != nil && bytes.Equal(sealed(bytes.Replace(text, seal, []byte(blankSeal), 1)), text)
}

// A Copy is an edited file that a survey has replaced, and where it is kept.
type Copy struct{ Of, At string }

// keepIfEdited copies a file that is about to be replaced by some text, if anything would be lost. It returns the copy, or nil.
func keepIfEdited(path string, next []byte) (*Copy, error) {
	old, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && (len(old) == 0 || isUnedited(old) || bytes.Equal(old, next)) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep a copy of the file that the survey would replace: %w", err)
	}
	ending := filepath.Ext(path)
	for number := 1; ; number++ {
		at := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(path, ending), number, ending)
		if _, err := os.Lstat(at); err != nil {
			return &Copy{path, at}, writeFile(at, old)
		}
	}
}
