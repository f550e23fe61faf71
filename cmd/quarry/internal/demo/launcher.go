package demo

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"syscall"
	"time"

	"quarry/internal/input/badinput"
)

// A launcher starts and stops the demo's processes.
type launcher struct {
	program string
	env     []string
	log     io.Writer
	failed  func(error) // called when a process ends
	members []*member
}

type member struct {
	name    string
	cmd     *exec.Cmd
	printed bytes.Buffer
	exited  chan struct{}
}

func (t *launcher) start(r process) error {
	args := []string{"node", r.kind, "--ros-args", "--log-level", "warn"}
	for _, param := range r.params {
		args = append(args, "-p", param)
	}
	if r.file != "" {
		args = append(args, "--params-file", r.file)
	}
	m := &member{name: r.name, cmd: exec.Command(t.program, args...), exited: make(chan struct{})}
	m.cmd.Env, m.cmd.Stdout, m.cmd.Stderr = t.env, &m.printed, t.log
	// Ctrl-C goes to the demo alone, which ends the nodes in order; and if the demo is killed, they follow.
	m.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
	if err := m.cmd.Start(); err != nil {
		return fmt.Errorf("starting the node %s: %w", r.name, err)
	}
	t.members = append(t.members, m)
	go func() {
		const badInputStatus = 2
		err := m.cmd.Wait()
		if exit := new(exec.ExitError); errors.As(err, &exit) && exit.ExitCode() == badInputStatus {
			t.failed(badinput.Errorf("the node %s refused to start, for the reason above", r.name))
		} else {
			t.failed(fmt.Errorf("the node %s ended before the game did (%v)", r.name, m.cmd.ProcessState))
		}
		close(m.exited)
	}()
	return nil
}

// stop ends every process, and returns what each printed. The referee or the coordinator goes
// first, so that it does not report the others lost.
func (t *launcher) stop() map[string][]byte {
	printed := map[string][]byte{}
	for _, referees := range []bool{true, false} {
		var leaving []*member
		for _, m := range t.members {
			if (m.name == referee || m.name == coordinator) == referees {
				_ = m.cmd.Process.Signal(syscall.SIGTERM) // fails only if it has ended
				leaving = append(leaving, m)
			}
		}
		for _, m := range leaving {
			m.await()
			printed[m.name] = m.printed.Bytes()
		}
	}
	return printed
}

func (m *member) await() {
	const patience = 10 * time.Second
	select {
	case <-m.exited:
	case <-time.After(patience):
		_ = m.cmd.Process.Kill()
		<-m.exited
	}
}
