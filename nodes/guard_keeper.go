package nodes

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"
)

// A guardKeeper is the driver's end of its guard.
type guardKeeper struct {
	h       *host
	args    []string
	timeout time.Duration
	*guardProcess
}

type guardProcess struct {
	process *os.Process
	pipe    *os.File
	started time.Duration
	exited  chan struct{}
	ready   bool

	answered, matched atomic.Int64
}

func startGuard(h *host, topic, kind string, timeout time.Duration) (*guardKeeper, error) {
	const headStart = 100 * time.Millisecond
	namespace, name := path.Split(h.Name())
	k := &guardKeeper{h: h, timeout: timeout, args: []string{
		"node", guardKind, "--ros-args", "-r", "__node:=" + name + guardSuffix, "-r", "__ns:=" + path.Clean(namespace),
		"-p", "cmd_vel_topic:=" + topic, "-p", "cmd_vel_type:=" + kind, "-p", fmt.Sprintf("timeout:=%f", (timeout - headStart).Seconds()),
		"--log-level", "warn",
	}}
	k.args = append(k.args, h.ArgsToJoin()...)
	if err := k.spawn(); err != nil {
		return nil, fmt.Errorf("starting the driver's guard: %w", err)
	}
	return k, nil
}

func (k *guardKeeper) spawn() error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	theirs, ours, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _ = theirs.Close() }()
	cmd := exec.Command(program, k.args...)
	cmd.Stdin, cmd.Stderr = theirs, k.h.stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of reach of a kill of the driver's group; a session of its own gets the CPU late
	answers, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		_ = ours.Close()
		return err
	}
	g := &guardProcess{process: cmd.Process, pipe: ours, started: k.h.now(), exited: make(chan struct{})}
	k.guardProcess = g
	go func() {
		for lines := bufio.NewScanner(answers); lines.Scan(); {
			matched, _ := strconv.ParseInt(lines.Text(), 10, 64) // 0 if it is no number
			g.matched.Store(matched)
			g.answered.Store(int64(k.h.now()))
		}
		g.matched.Store(0)
		_ = cmd.Wait()
		close(g.exited)
	}()
	return nil
}

// tell tries once, and never waits: a guard that does not read does not answer, which check notices.
// A short deadline would not do, for on a busy machine it can pass before the write is tried.
func (g *guardProcess) tell(line string) {
	if pipe, err := g.pipe.SyscallConn(); err == nil {
		_ = pipe.Write(func(fd uintptr) bool {
			_, _ = syscall.Write(int(fd), []byte(line+"\n"))
			return true
		})
	}
}

// check tells the guard the robot's time, replaces it if it has gone, and says
// if it could not stop the robot: it must be heard by all who hear the driver.
func (k *guardKeeper) check(stamp time.Time, subscribers int) string {
	const pause, hopeless = time.Second, 30 * time.Second
	now, answered := k.h.now(), time.Duration(k.answered.Load())
	select {
	case <-k.exited:
		if now-k.started > pause {
			k.started = now
			_ = k.pipe.Close()
			k.h.Warnf("the guard has gone: starting another")
			if err := k.spawn(); err != nil {
				k.h.Errorf("starting the guard: %v", err)
			}
		}
		return "the guard is not running"
	default:
	}
	k.tell(strconv.FormatInt(stamp.UnixNano(), 10))
	if now-cmp.Or(answered, k.started) > hopeless+k.timeout {
		_ = k.process.Kill()
	}
	matched := int(k.matched.Load())
	if k.ready = matched > 0 && (k.ready || matched >= subscribers); !k.ready || now-answered > k.timeout {
		return "the guard is not ready"
	}
	return ""
}

// dismiss ends the guard. Unless the robot is known to have stopped, the guard first does its job.
func (k *guardKeeper) dismiss(stopped bool) {
	if stopped {
		k.tell(dismissal)
	}
	_ = k.pipe.Close()
}

// await waits for a guard that has been dismissed.
func (k *guardKeeper) await() {
	const patience = 5 * time.Second
	select {
	case <-k.exited:
	case <-time.After(patience):
		_ = k.process.Kill()
	}
}
