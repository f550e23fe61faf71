package rostest

import (
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// Process is a program that a test has started.
type Process struct {
	Output *Text // standard output and standard error
	cmd    *exec.Cmd
	ended  chan struct{}
}

// Run starts the command. When the test ends it is stopped, and if the test
// failed its output is logged.
func Run(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{Output: new(Text), cmd: cmd, ended: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = p.Output, p.Output
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	cmd.WaitDelay = 5 * time.Second // its children may hold the output open
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = cmd.Wait() // ProcessState has it
		close(p.ended)
	}()
	t.Cleanup(func() {
		output := p.Output.String()
		p.Stop()
		if t.Failed() {
			t.Logf("%v (%v) wrote last:\n%s", cmd.Args, cmd.ProcessState, output[max(0, len(output)-3000):])
		}
	})
	return p
}

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(signal syscall.Signal) { _ = p.cmd.Process.Signal(signal) }

// Stop interrupts the process, kills it if that does not help, and waits for its end.
func (p *Process) Stop() {
	p.Signal(syscall.SIGINT)
	select {
	case <-p.ended:
	case <-time.After(10 * time.Second):
		p.Signal(syscall.SIGKILL)
		<-p.ended
	}
}

// Wait waits for the process to end by itself, and returns its exit status.
func (p *Process) Wait(t testing.TB) int {
	t.Helper()
	select {
	case <-p.ended:
	case <-time.After(Patience):
		t.Fatalf("%v has not ended after %v", p.cmd.Args, Patience)
	}
	return p.cmd.ProcessState.ExitCode()
}

// PID returns the process's id.
func (p *Process) PID() int { return p.cmd.Process.Pid }
