package ros

import (
	"errors"
	"strings"

	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/ros/cyclone"
	"quarry/internal/ros/rcl"
	"quarry/internal/ros/transport"
)

const autoTransport = "auto"

// join picks the transport. rcl can follow only the environment of the process, so auto takes it only for that.
func (n *Node) join(choice string, processEnv bool) (transport.Transport, error) {
	if choice = strings.ToLower(choice); choice == autoTransport {
		choice = cyclone.Name
		if processEnv {
			choice = n.preferRcl()
		}
	}
	switch n.transportName = choice; choice {
	case cyclone.Name:
		return cyclone.Join(n.options)
	case rcl.Name:
		return rcl.Join(n.options)
	}
	return nil, badinput.Errorf("the parameter transport cannot be %q; %s", choice, suggest.Hint(choice, []string{autoTransport, cyclone.Name, rcl.Name}))
}

func (n *Node) preferRcl() string {
	err := rcl.Load()
	if err == nil {
		return rcl.Name
	}
	if !errors.Is(err, rcl.ErrNotSourced) {
		n.Warnf("using the transport cyclone, since rcl cannot be used: %v", err)
	}
	return cyclone.Name
}

// Transport returns "cyclone" or "rcl".
func (n *Node) Transport() string { return n.transportName }

// ArgsToJoin returns the ROS arguments with which another process joins the graph in the same way as this node.
func (n *Node) ArgsToJoin() []string {
	args := []string{"-p", "transport:=" + n.transportName}
	if n.options.Distro != "" {
		args = append(args, "-p", "ros_distro:="+n.options.Distro)
	}
	if n.options.Enclave != "" {
		args = append(args, "--enclave", n.options.Enclave)
	}
	return args
}
