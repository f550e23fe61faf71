package apicheck

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const recordFile = "released.txt"

var record = flag.Bool("record", false, "make today's API the released one, if it is compatible")

func TestTheReleasedAPIIsKept(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile(recordFile)
	if err != nil {
		t.Fatal(err)
	}
	promises, broken, err := Check("../..", strings.Split(strings.TrimSpace(string(text)), "\n"))
	if err != nil {
		t.Fatal(err)
	}
	if len(broken) > 0 {
		t.Fatalf("these lines of %s no longer hold:\n%s", recordFile, strings.Join(broken, "\n"))
	}
	if *record {
		if err := os.WriteFile(recordFile, []byte(strings.Join(promises, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// check writes a module of these packages, by their directories, and checks it.
func check(t *testing.T, sources map[string]string, released []string) (promises, broken []string) {
	t.Helper()
	files, dir := map[string]string{"go.mod": "module m\ngo 1.26"}, t.TempDir()
	for path, source := range sources {
		files[path+"/p.go"] = "package " + filepath.Base(path) + "\n" + source
	}
	for path, text := range files {
		path = filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	promises, broken, err := Check(dir, released)
	if err != nil {
		t.Fatal(err)
	}
	return promises, broken
}

func TestOnlyIncompatibleChangesFail(t *testing.T) {
	t.Parallel()
	const options = "type Options struct{ Gap float64 }; func (Options) Valid() bool { return true }; func Solve(Options) {}"
	// The name of each case is its package, and the prefix "ok" marks it as compatible.
	cases := map[string]struct{ before, after, inner string }{
		"lostpackage":     {before: "const A = 1"},
		"lostfunction":    {before: "func A() {}; func B() {}", after: "func A() {}"},
		"parameter":       {before: "func A(int) {}", after: "func A(int64) {}"},
		"variadic":        {before: "func A(...int) {}", after: "func A([]int) {}"},
		"constant":        {before: "const A = 1", after: "const A = 2"},
		"variable":        {before: "var A chan int", after: "var A <-chan int"},
		"field":           {before: "type T struct{ A int }", after: "type T struct{ A []int }"},
		"literal":         {before: "type T struct{ A int }", after: "type T struct{ u }; type u struct{ A int }"},
		"promoted":        {before: "type T struct{ *u }; type u struct{ A int }", after: "type T struct{ *u }; type u struct{}"},
		"incomparable":    {before: "type T struct{ a int }", after: "type T struct{ a []int }"},
		"receiver":        {before: "type T int; func (T) A() {}", after: "type T int; func (*T) A() {}"},
		"widerinterface":  {before: "type I interface{ A() }", after: "type I interface{ A(); B() }"},
		"unimplemented":   {before: "type I interface{ a() }; type T int; func (T) a() {}", after: "type I interface{ a() }; type T int"},
		"constraint":      {before: "func A[T any](T) {}", after: "func A[T comparable](T) {}"},
		"unexportedtype":  {before: "type t struct{ A int }; var V t", after: "type t struct{}; var V t"},
		"mergedtypes":     {before: "type A int; type B int", after: "type A int; type B = A"},
		"brokenalias":     {options, "type Options = inner.Options; func Solve(Options) {}", "type Options struct{ Gap float64 }"},
		"okalias":         {options, "type Options = inner.Settings; func Solve(inner.Settings) {}", strings.ReplaceAll(options, "Options", "Settings")},
		"okrenamed":       {before: "type B int; func F(B) {}", after: "type A int; type B = A; func F(A) {}"},
		"okadditions":     {before: "type T struct{ A int }; func F(a []byte) {}", after: "type T struct{ B, A int }; func F(b []uint8) {}; func G() {}"},
		"oksealed":        {before: "type I interface{ a() }", after: "type I interface{ a(); B() }"},
		"internal/okgone": {before: "const A = 1"},
	}
	before, after := map[string]string{}, map[string]string{}
	for name, c := range cases {
		if before[name] = c.before; c.inner != "" {
			after[name+"/internal/inner"], c.after = c.inner, `import "m/`+name+`/internal/inner"; `+c.after
		}
		if c.after != "" {
			after[name] = c.after
		}
	}
	released, _ := check(t, before, nil)
	_, broken := check(t, after, released)
	for name := range cases {
		failed := slices.ContainsFunc(broken, func(promise string) bool { return strings.Contains(promise, " m/"+name+".") })
		if failed == strings.HasPrefix(filepath.Base(name), "ok") {
			t.Errorf("%s: failed is %v; the broken promises are:\n%s", name, failed, strings.Join(broken, "\n"))
		}
	}
}
