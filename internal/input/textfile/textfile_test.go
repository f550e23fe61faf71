package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/internal/input/badinput"
)

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":            "a é\n",
		"with a mark":      "\xef\xbb\xbfa é\r\n",
		"old Mac":          "a é\r",
		"no-break space":   "a\u00a0é\n\x1a",
		"Windows-1252":     "a \xe9\r\n",
		"both":             "a\xa0é\n",
		"UTF-16LE":         "\xff\xfea\x00 \x00\xe9\x00\n\x00",
		"UTF-16BE":         "\xfe\xff\x00a\x00 \x00\xe9\x00\n",
		"UTF-16LE no mark": "a\x00 \x00\xe9\x00\n\x00",
		"UTF-16BE no mark": "\x00a\x00 \x00\xe9\x00\n",
		"UTF-32LE":         "\xff\xfe\x00\x00a\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00",
	} {
		if got, err := Decode("f", []byte(data)); got != "a é\n" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	check := func(want string) {
		t.Helper()
		if _, err := Read(path, 1024); !badinput.Is(err) || !strings.HasPrefix(err.Error(), path+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	check(": no such file")
	for data, want := range map[string]string{
		"\xff\xfea\x00b":          ": the text stops in the middle of a character",
		"one\ntwo\x00":            ":2: this is not a text file",
		strings.Repeat("a", 1025): ": the file is larger than the limit of 1 KiB",
	} {
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		check(want)
	}
}

func TestAFileWithNoEndIsRefused(t *testing.T) {
	if _, err := ReadBytes("/dev/zero", 1<<20); !badinput.Is(err) || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{"1.5": 1.5, "1,5": 1.5, "−2": -2, "+.5": 0.5, "1,5E-1": 0.15, "010": 10} {
		if got, ok := Number(text); got != want || !ok {
			t.Errorf("%q: got %g, %t", text, got, ok)
		}
	}
	for _, text := range []string{"", "NaN", "inf", "1e999", "0x10", "1_0", "1,234.5", "1,2,3", "1 m"} {
		if got, ok := Number(text); ok {
			t.Errorf("%q: got %g", text, got)
		}
	}
	for text, want := range map[string]bool{"1,234": true, "-12,000": true, "0,234": false, "1,23": false, "1234,567": false, "1.234": false} {
		if got := MayGroupThousands(text, ','); got != want {
			t.Errorf("%q may group thousands: got %t", text, got)
		}
	}
}
