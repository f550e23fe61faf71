// Command quarry solves pursuit games, plays them, and runs the ROS 2 nodes
// that play them on robots.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"

	"github.com/alecthomas/kong"

	"quarry/internal/input/badinput"
)

const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// commands holds one entry for each file of this package that calls register.
var commands []kong.Option

// register adds a command: a struct of flags with a method Run(*console) error.
func register(name, help string, command any) {
	commands = append(commands, kong.DynamicCommand(name, help, "", command))
}

// console is what a command has of the outside world.
type console struct {
	ctx    context.Context // ends on SIGINT or SIGTERM
	stdout io.Writer       // results
	stderr io.Writer       // progress and warnings
	// A signal ends the process at once, until the command sets this to say that it watches ctx and has something to finish.
	windsDown atomic.Bool
}

// printf writes a result for people to read.
func (c *console) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(c.stdout, format, args...)
}

// notef writes progress or a warning.
func (c *console) notef(format string, args ...any) {
	_, _ = fmt.Fprintf(c.stderr, format, args...)
}

// printJSON writes the one object that --json asks for.
func (c *console) printJSON(result any) error {
	return json.NewEncoder(c.stdout).Encode(result)
}

func main() {
	if os.Getenv("GOGC") == "" {
		paceCollector(struct{}{})
	}
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	c := &console{ctx: ctx, stdout: os.Stdout, stderr: os.Stderr}
	context.AfterFunc(ctx, func() {
		if !c.windsDown.Load() {
			os.Exit(exitInterrupted)
		}
	})
	err := dispatch(c, args)
	if err == nil {
		return 0
	}
	c.notef("quarry: %v\n", err)
	switch {
	case badinput.Is(err):
		return exitBadInput
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	return exitFailure
}

func dispatch(c *console, args []string) error {
	var flags struct {
		Version kong.VersionFlag `help:"Print the version."`
	}
	parser, err := kong.New(&flags, append([]kong.Option{
		kong.Name("quarry"),
		kong.Description("Make one robot hunt another, provably almost as well as can be done."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"version": "quarry " + version},
	}, commands...)...)
	if err != nil {
		return err
	}
	command, err := parser.Parse(args)
	if err != nil {
		return badinput.Errorf("%w (see quarry --help)", err)
	}
	return command.Run(c)
}
