// Command msggen writes Go types for ROS 2 message definitions, with their
// encoding and their type hashes. It is run by go generate:
//
//	msggen [-prefix P] [-o DIR] PACKAGE...
//
// Each PACKAGE is a directory, or a pattern for several, that holds msg/*.msg.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	prefix := flag.String("prefix", "", "start the name of every Go type with this")
	output := flag.String("o", ".", "the directory of the Go package")
	flag.Parse()
	if err := generate(*output, *prefix, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "msggen:", err)
		os.Exit(1)
	}
}

func generate(output, prefix string, patterns []string) error {
	output, err := filepath.Abs(output)
	if err != nil {
		return err
	}
	c, err := load(patterns)
	if err != nil {
		return err
	}
	files, err := emit(c, filepath.Base(output), prefix)
	if err != nil {
		return err
	}
	for name, source := range files {
		if err := os.WriteFile(filepath.Join(output, name), source, 0o644); err != nil {
			return err
		}
	}
	return nil
}
