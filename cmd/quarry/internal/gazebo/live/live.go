// Package live runs a world in Gazebo and joins its robots to ROS, with no ROS install.
package live

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"path/filepath"
	"sync"
	"time"

	"quarry/cmd/quarry/internal/gazebo"
	"quarry/internal/layout"
	"quarry/internal/ros"
)

// Options says how to run a world.
type Options struct {
	gazebo.Options
	Install  Install
	Headless bool
	Search   *Search  // needed for a search; read it once the world has been stopped
	Env      []string // of the ROS domain
	Log      io.Writer
	// Ended is called, perhaps more than once, when Gazebo ends. Its error is nil if the user closed the window.
	Ended func(error)
}

// Start writes the world in options.Dir, and returns once Gazebo has loaded it.
func Start(ctx context.Context, site layout.Site, options Options) (stop func(), err error) {
	var undo []func()
	stop = sync.OnceFunc(func() {
		for i := range undo {
			undo[len(undo)-1-i]()
		}
	})
	defer func() {
		if err != nil {
			stop()
		}
	}()
	if _, err := gazebo.Write(site, options.Options); err != nil {
		return stop, err
	}
	quiet, _ := ros.ParseArgs([]string{"--ros-args", "--log-level", "warn"})
	node, err := ros.NewNode(ros.Config{Name: "gazebo", Args: quiet, Env: options.Env, Stderr: options.Log})
	if err != nil {
		return stop, err
	}
	undo = append(undo, node.Close)
	partition := "quarry-" + rand.Text()
	b, err := newBridge(node, site, options, partition)
	if err != nil {
		return stop, err
	}
	undo = append(undo, b.client.Close)

	args := []string{"-s", filepath.Join(options.Dir, options.Install.Release.Name+".sdf")}
	if !options.Headless {
		args = append(args, "-r")
	} else if options.Lidar {
		args = append(args, "--headless-rendering")
	}
	server, err := options.Install.start(partition, args...)
	if err != nil {
		return stop, err
	}
	undo = append(undo, server.stop)
	if err := awaitWorld(ctx, server, b); err != nil {
		return stop, err
	}
	go func() { options.Ended(server.failure()) }()
	if !options.Headless {
		window, err := options.Install.start(partition, "-g")
		if err != nil {
			return stop, err
		}
		undo = append(undo, window.stop)
		go func() {
			if err := window.failure(); window.cmd.ProcessState.Success() {
				options.Ended(nil)
			} else {
				options.Ended(fmt.Errorf("the window: %w", err))
			}
		}()
	}
	spun := make(chan struct{})
	undo = append(undo, func() { node.Stop(nil); <-spun })
	go func() {
		defer close(spun)
		if err := node.Spin(ctx); err != nil {
			options.Ended(err)
		}
	}()
	return stop, nil
}

// awaitWorld waits for every topic, since Gazebo runs on if a plugin fails to load.
func awaitWorld(ctx context.Context, server *process, b *bridge) error {
	const patience = 2 * time.Minute
	for deadline := time.After(patience); b.client.Missing() != ""; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-server.exited:
			return server.failure()
		case <-deadline:
			return fmt.Errorf("after %v, Gazebo still has no %s%s", patience, b.client.Missing(), server.output.lastWords())
		case <-time.After(50 * time.Millisecond):
		}
	}
	return nil
}
