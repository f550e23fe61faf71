// Package textfile reads files as people save them, and refuses those too
// large to be what was meant.
package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"quarry/internal/input/badinput"
)

// Read returns the text of a file of at most limit bytes, as [Decode] gives it.
func Read(path string, limit int64) (string, error) {
	data, err := ReadBytes(path, limit)
	if err != nil {
		return "", err
	}
	return Decode(path, data)
}

// ReadBytes returns the content of a file of at most limit bytes. Its errors
// are bad input, and name the file.
func ReadBytes(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > limit {
			return nil, tooLarge(path, limit)
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	// A pipe has no size until it has been read.
	if _, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
		return nil, unreadable(path, err)
	}
	if int64(data.Len()) > limit {
		return nil, tooLarge(path, limit)
	}
	return data.Bytes(), nil
}

func tooLarge(path string, limit int64) error {
	amount, unit := limit>>10, "KiB"
	if limit >= 1<<20 {
		amount, unit = limit>>20, "MiB"
	}
	return badinput.Errorf("%s: the file is larger than the limit of %d %s", path, amount, unit)
}

func unreadable(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return badinput.Errorf("%s: %w", path, err)
}

// Decode turns UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8, with no
// byte-order mark, plain spaces for no-break ones, and lines that end in "\n".
// The name is for errors.
func Decode(name string, data []byte) (string, error) {
	if scheme, unit := encodingOf(data); scheme != nil {
		decoded, err := scheme.NewDecoder().Bytes(data)
		if err != nil || len(data)%unit != 0 {
			return "", badinput.Errorf("%s: the text stops in the middle of a character: is the file cut off?", name)
		}
		data = decoded
	} else if !utf8.Valid(data) {
		data = fromWindows1252(data)
	}
	const dosEndOfFile = "\x1a"
	text := strings.TrimRight(string(data), dosEndOfFile)
	// One pass each, for ReplaceAll skims a clean file far faster than a Replacer does.
	for _, change := range [][2]string{{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\ufeff", ""}, {"\u200b", ""}, {"\u00a0", " "}} {
		text = strings.ReplaceAll(text, change[0], change[1])
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", badinput.Errorf("%s:%d: this is not a text file: it holds a zero byte", name, 1+strings.Count(text[:at], "\n"))
	}
	return text, nil
}

// TrimLines drops the spaces and tabs that end each line. YAML takes a tab on
// an otherwise empty line for an error.
func TrimLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
	}
	return strings.Join(lines, "\n")
}

// encodingOf returns a wide encoding and the size of its code unit, or else nil.
func encodingOf(data []byte) (scheme encoding.Encoding, unit int) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero halves of its first characters.
	zeroAt := func(i int) bool { return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	default:
		return nil, 1
	}
}

// fromWindows1252 converts only the bytes that are not UTF-8, since a file
// that two programs have written to may hold both.
func fromWindows1252(data []byte) (text []byte) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}
