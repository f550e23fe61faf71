package nodes

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/ros"
	"quarry/nodes/internal/wire"
)

// A guard is a process that sends zero when its driver cannot. The driver
// writes a line to its standard input each tick, with the robot's time in
// nanoseconds; the guard answers with the number of subscribers that hear it.
// The kernel closes the pipe however the driver dies.
const (
	guardKind   = "guard"
	guardSuffix = "_guard"    // of its driver's name
	dismissal   = "dismissed" // the driver has stopped the robot itself
	// guardCommand is the process's name, so that a kill of every quarry by name leaves it to stop the robot.
	guardCommand = "cmd_vel_guard"
)

func runGuard(ctx context.Context, args ros.Args, stdout, stderr io.Writer) (err error) {
	signal.Ignore(syscall.SIGPIPE, syscall.SIGHUP, syscall.SIGTTOU) // what kills the driver must not kill its guard
	_ = os.WriteFile("/proc/self/comm", []byte(guardCommand), 0)    // a precaution only
	var params ros.Params
	topic, kind, timeout := "cmd_vel", autoType, 0.3
	ros.Declare(&params, &topic, "cmd_vel_topic", "")
	ros.Declare(&params, &kind, "cmd_vel_type", "")
	ros.Declare(&params, &timeout, "timeout", "")
	h := &host{began: time.Now()}
	if h.Node, err = ros.NewNode(ros.Config{Name: guardKind, Args: args, Params: &params, Stderr: stderr}); err != nil {
		return err
	}
	defer h.Close()
	g := &guard{h: h, timeout: wire.Seconds(timeout)}
	if g.wheels, err = newWheels(h, topic, kind); err != nil {
		return err
	}
	go g.listen(os.Stdin, stdout)
	h.Every(wire.Tick, g.tick)
	if err = h.Spin(ctx); !g.dismissed && g.orphaned == 0 {
		g.wheels.stop(h.robotTime(g.stamp, g.heard))
	}
	return err
}

type guard struct {
	h       *host
	wheels  *wheels
	timeout time.Duration

	stamp     time.Duration
	heard     time.Duration
	orphaned  time.Duration // when the pipe closed, or 0
	acting    bool
	dismissed bool
}

func (g *guard) listen(driver io.Reader, answers io.Writer) {
	for lines := bufio.NewScanner(driver); lines.Scan(); {
		line := lines.Text()
		g.h.Post(func() {
			if line == dismissal {
				g.dismissed = true
				g.h.Stop(nil)
			} else if stamp, err := strconv.ParseInt(line, 10, 64); err == nil {
				g.stamp, g.heard, g.acting = time.Duration(stamp), g.h.now(), false
				_, _ = fmt.Fprintln(answers, g.wheels.matched())
			}
		})
	}
	g.h.Post(func() {
		g.orphaned = g.h.now()
		g.tick()
	})
}

func (g *guard) tick() {
	const insistence = 500 * time.Millisecond // with its closing, within 2 s of its driver's SIGTERM
	now := g.h.now()
	g.wheels.match()
	if g.dismissed || g.orphaned == 0 && (g.heard == 0 || now-g.heard <= g.timeout) {
		return
	}
	g.wheels.send(geometry.Velocity{}, g.h.robotTime(g.stamp, g.heard))
	if !g.acting {
		g.acting = true
		go g.h.Warnf("the driver is dead or silent: sending zero on %s", g.wheels.topic) // a full pipe may be what froze it
	}
	if g.orphaned > 0 && now-g.orphaned > insistence {
		g.h.Stop(nil)
	}
}
