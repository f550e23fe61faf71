package live

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/internal/input/badinput"
)

// An Install is a Gazebo on PATH.
type Install struct {
	Release gazebo.Release
	Version string
	command []string
}

// Find returns the Gazebo that the command gz starts, or else ign.
func Find(ctx context.Context, window bool) (Install, error) {
	if window && os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "" {
		return Install{}, badinput.Errorf("there is no display for Gazebo's window: add --headless")
	}
	for _, command := range [][]string{{"gz", "sim"}, {"ign", "gazebo"}} {
		versions, err := exec.CommandContext(ctx, command[0], command[1], "--versions").Output()
		version, _, _ := strings.Cut(string(versions), "\n")
		major, _ := strconv.Atoi(strings.Split(version, ".")[0])
		if release, known := gazebo.ReleaseOf(major); err == nil && known {
			return Install{release, version, command}, nil
		}
	}
	return Install{}, badinput.Errorf("neither `gz sim` nor `ign gazebo` on PATH starts a Gazebo from Fortress on: see https://gazebosim.org/docs/latest/install, or in a checkout run make gazebo")
}

// A process is Gazebo's server or its window.
type process struct {
	cmd    *exec.Cmd
	output tail
	exited chan struct{}
}

func (i Install) start(partition string, args ...string) (*process, error) {
	p := &process{cmd: exec.Command(i.command[0], slices.Concat(i.command[1:], args)...), exited: make(chan struct{})}
	p.cmd.Env = os.Environ()
	for _, prefix := range []string{"GZ_", "IGN_"} {
		p.cmd.Env = append(p.cmd.Env, prefix+"IP=127.0.0.1", prefix+"PARTITION="+partition, prefix+"RELAY=", prefix+"TRANSPORT_IMPLEMENTATION=zeromq")
	}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = &p.output, &p.output, time.Second
	// Ctrl-C goes to quarry alone, which ends things in order; and if quarry is killed, Gazebo follows.
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	if err := p.cmd.Start(); err != nil {
		return nil, fmt.Errorf("starting Gazebo: %w", err)
	}
	go func() {
		_ = p.cmd.Wait() // ProcessState tells
		close(p.exited)
	}()
	return p, nil
}

// failure waits for the process to end, and says how it did.
func (p *process) failure() error {
	<-p.exited
	return fmt.Errorf("the game was not over, but Gazebo ended (%v)%s", p.cmd.ProcessState, p.output.lastWords())
}

// stop kills the process and its children. They have nothing to save, and may take long to end by themselves.
func (p *process) stop() {
	_ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGKILL) // fails only if they have ended
	<-p.exited
}

// A tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const most = 2000
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p...)
	t.text = t.text[max(len(t.text)-most, 0):]
	return len(p), nil
}

func (t *tail) lastWords() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.text) == 0 {
		return ""
	}
	return ". It said:\n" + strings.TrimSpace(string(t.text))
}
