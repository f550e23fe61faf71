package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheGeneratedCodeIsCurrent(t *testing.T) {
	directive := regexp.MustCompile(`(?m)^//go:generate go run quarry/msgs/internal/msggen (.*)$`)
	for _, source := range []string{"../../msgs.go", "../../../internal/ros/interfaces/interfaces.go"} {
		t.Run(filepath.Base(source), func(t *testing.T) {
			t.Chdir(filepath.Dir(source))
			text, err := os.ReadFile(filepath.Base(source))
			if err != nil {
				t.Fatal(err)
			}
			generated := 0
			for _, match := range directive.FindAllStringSubmatch(string(text), -1) {
				generated += checkCurrent(t, strings.Fields(match[1]))
			}
			if present, _ := filepath.Glob("*_gen*.go"); len(present) != generated {
				t.Errorf("%d files are generated, but these are here: %v", generated, present)
			}
		})
	}
}

func checkCurrent(t *testing.T, args []string) (files int) {
	t.Helper()
	j, err := parseFlags(args)
	if err != nil {
		t.Fatal(err)
	}
	wanted, err := j.generate()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range wanted {
		if got, _ := os.ReadFile(name); !bytes.Equal(got, want) {
			t.Errorf("%s is out of date: run make generate", name)
		}
	}
	return len(wanted)
}

// generateFrom writes the files into a Go package "out", and generates it.
func generateFrom(t *testing.T, files map[string]string) (string, error) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	for name, text := range files {
		path := filepath.Join(out, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(out)
	if err := (job{patterns: []string{"*"}}).write(); err != nil {
		return "", err
	}
	source, err := os.ReadFile("p_gen.go")
	return strings.Join(strings.Fields(string(source)), " "), err
}

func TestEveryKindOfLineBecomesGo(t *testing.T) {
	source, err := generateFrom(t, map[string]string{
		"p/msg/Empty.msg": "",
		"p/msg/All.msg": "# About all.\r\n\r\n# Above.\r\nint8 LOW_ID = -3 # Beside.\r\nstring NAME=\"a b\"\r\nbool YES=True\r\n" +
			"float32 speed 1.5\r\nstring<=5[<=2] frame_ids\r\nEmpty[3] three\r\np/Empty[] some\r\n",
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"// About all. type All struct { Speed float32 FrameIds []string Three [3]Empty Some []Empty }",
		`// Above. // Beside. AllLowID int8 = -3 AllName string = "a b" AllYes bool = true`,
		"cdr.Sequence(c, &m.FrameIds, 2, 4, cdr.BoundedString(5))",
		"cdr.Array(c, m.Three[:], func(",
		"cdr.Sequence(c, &m.Some, 0, 1, func(",
		"type Empty struct { StructureNeedsAtLeastOneMember uint8 }",
	} {
		if !strings.Contains(source, want) {
			t.Errorf("%q is not in:\n%s", want, source)
		}
	}
}

func TestBadDefinitionsAreNamedWithTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"int32 a\nint32 Bad":  `A.msg:2: "int32 Bad" is neither`,
		"int32 a=1":           `A.msg:1: "int32 a=1" is neither`,
		"int32 a\nint8 a":     "A.msg:2: the field a is already on line 1",
		"\nfloat a":           "A.msg:2: unknown type p/msg/float",
		"int32[x] a":          `A.msg:1: "int32[x]" is no type`,
		"int32<=4 a":          "only a string takes a limit",
		"uint8 BIG=256":       "A.msg:1: 256 is no uint8",
		"A SELF=1":            "a constant cannot be a A",
		"int32 a\nA[] others": "A.msg: the message holds itself",
	} {
		if _, err := generateFrom(t, map[string]string{"p/msg/A.msg": text}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if _, err := generateFrom(t, map[string]string{"p/msg/A.msg": "", "q/msg/A.msg": ""}); err == nil || !strings.Contains(err.Error(), "same name") {
		t.Errorf("two messages of one name gave %v", err)
	}
}
