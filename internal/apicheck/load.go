package apicheck

import (
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// load returns the packages of a module that other modules can import.
func load(dir string) ([]*types.Package, error) {
	listed, err := list(dir, `{{if and (ne .Name "main") .GoFiles}}{{.ImportPath}}{{end}}`, "./...")
	if err != nil {
		return nil, err
	}
	public := slices.DeleteFunc(listed, func(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") })
	compiled, err := list(dir, "{{.ImportPath}} {{.Export}}", append([]string{"-export", "-deps"}, public...)...)
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for _, line := range compiled {
		path, file, _ := strings.Cut(line, " ")
		files[path] = file
	}
	// The standard library's reader always knows its own compiler's format.
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
	packages := make([]*types.Package, len(public))
	for i, path := range public {
		if packages[i], err = reader.Import(path); err != nil {
			return nil, err
		}
	}
	return packages, nil
}

func list(dir, format string, args ...string) ([]string, error) {
	cmd := exec.Command("go", append([]string{"list", "-f", format}, args...)...)
	cmd.Dir = dir
	output, err := cmd.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("go list: %s", failure.Stderr)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' }), err
}
