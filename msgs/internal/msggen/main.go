// Command msggen writes Go types for ROS 2 message definitions, with their
// encoding and their type hashes. It is run by go generate:
//
//	msggen [-list FILE] PACKAGE...
//
// Each PACKAGE is a directory, or a pattern for several, that holds msg/*.msg.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

// job is one run of the command.
type job struct {
	list     string
	patterns []string
}

func main() {
	j, err := parseFlags(os.Args[1:])
	if err == nil {
		err = j.write()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "msggen:", err)
		os.Exit(1)
	}
}

func parseFlags(args []string) (job, error) {
	var j job
	flags := flag.NewFlagSet("msggen", flag.ContinueOnError)
	flags.StringVar(&j.list, "list", "", "also write this file, with a function that returns one of every message")
	err := flags.Parse(args)
	j.patterns = flags.Args()
	return j, err
}

func (j job) write() error {
	files, err := j.generate()
	if err != nil {
		return err
	}
	for name, source := range files {
		if err := os.WriteFile(name, source, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// generate returns the files of the Go package in the working directory.
func (j job) generate() (map[string][]byte, error) {
	directory, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	c, err := load(j.patterns)
	if err != nil {
		return nil, err
	}
	return emit(c, filepath.Base(directory), j)
}
