package rostest

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"quarry/internal/testkit/testpeer"
)

// Host is a network namespace, with a /dev/shm of its own. It reaches only the others of its [Network].
type Host struct {
	Address string
	t       testing.TB
	holder  int // the process that keeps the namespace alive
	hub     *Host
	port    string // its link's end on the hub's bridge
}

// Network returns hosts joined by a bridge. They are anonymous and belong to a
// user namespace, so they need no root, and go when the test's process does.
func Network(t testing.TB, count int) []*Host {
	t.Helper()
	testpeer.Program(t, "nsenter")
	unshare := testpeer.Program(t, "unshare")
	hub := hold(t, exec.Command(unshare, "--user", "--map-root-user", "--net", "--mount"))
	hub.run("ip", "link", "add", "hub", "up", "type", "bridge", "mcast_snooping", "0")
	hosts := make([]*Host, count)
	for i := range hosts {
		h := hold(t, hub.Enter(exec.Command(unshare, "--net", "--mount")))
		h.Address, h.hub, h.port = fmt.Sprintf("10.77.0.%d", i+1), hub, fmt.Sprintf("port%d", i)
		hub.run("ip", "link", "add", h.port, "up", "master", "hub", "type", "veth", "peer", "name", "eth0", "netns", strconv.Itoa(h.holder))
		h.run("mount", "-t", "tmpfs", "shm", "/dev/shm") // or Fast DDS would talk past the network
		h.run("ip", "link", "set", "lo", "up")
		h.run("ip", "link", "set", "eth0", "up")
		h.RegainAddress()
		// Fast DDS passes over a link that is not yet running.
		Eventually(t, "the link to come up", func() bool { return strings.Contains(h.run("ip", "link", "show", "eth0"), "state UP") })
		hosts[i] = h
	}
	return hosts
}

// hold has unshare keep its namespace until its standard input closes.
func hold(t testing.TB, unshare *exec.Cmd) *Host {
	t.Helper()
	complaint := new(Text)
	unshare.Args, unshare.Stderr = append(unshare.Args, "sh", "-c", "echo; exec cat"), complaint
	input, _ := unshare.StdinPipe()
	output, _ := unshare.StdoutPipe()
	if err := unshare.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(output).ReadByte(); err != nil {
		_ = unshare.Wait()
		testpeer.Missing(t, "this machine allows us no network namespace: %s", complaint)
	}
	t.Cleanup(func() {
		_ = input.Close()
		_ = unshare.Wait()
	})
	return &Host{t: t, holder: unshare.Process.Pid}
}

// Enter returns the command, changed so that it runs on the host.
func (h *Host) Enter(cmd *exec.Cmd) *exec.Cmd {
	dir, err := filepath.Abs(cmd.Dir)
	if err != nil {
		h.t.Fatal(err)
	}
	inside := exec.Command("nsenter", slices.Concat(
		[]string{"--target", strconv.Itoa(h.holder), "--user", "--net", "--mount", "--preserve-credentials", "env", "-C", dir, cmd.Path}, cmd.Args[1:])...)
	inside.Env = cmd.Env
	return inside
}

func (h *Host) run(program string, args ...string) string {
	h.t.Helper()
	output, err := h.Enter(exec.Command(testpeer.Program(h.t, program), args...)).CombinedOutput()
	if err != nil {
		h.t.Fatalf("%s %v: %v: %s", program, args, err, output)
	}
	return string(output)
}

// DefaultEnv returns an environment with none of ROS's settings, as on a robot
// out of the box. It is for processes on a [Host] alone.
func DefaultEnv() []string {
	return slices.Clip(slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc([]string{"ROS_", "RMW_", "CYCLONEDDS_", "FASTDDS_", "FASTRTPS_", "AMENT_"},
			func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
	}))
}

// Lose drops that share of the UDP packets that reach the host from others.
func (h *Host) Lose(percent int) {
	h.t.Helper()
	h.run("nft", fmt.Sprintf(`add table ip loss; add chain ip loss in { type filter hook prerouting priority 0; }; `+
		`add rule ip loss in iifname eth0 meta l4proto udp counter; `+
		`add rule ip loss in iifname eth0 meta l4proto udp numgen random mod 100 < %d counter drop`, percent))
}

// Packets returns how many have reached the host since [Host.Lose], and how many of those were dropped.
func (h *Host) Packets() (arrived, dropped int) {
	h.t.Helper()
	counters := strings.Split(h.run("nft", "list table ip loss"), "counter packets ")
	if _, err := fmt.Sscan(strings.Fields(counters[1])[0]+" "+strings.Fields(counters[2])[0], &arrived, &dropped); err != nil {
		h.t.Fatal(err)
	}
	return arrived, dropped
}

// Cut parts the host from the others. Its own link stays up, as it does when a
// radio goes out of range.
func (h *Host) Cut() { h.hub.run("ip", "link", "set", h.port, "nomaster") }

// Mend undoes [Host.Cut].
func (h *Host) Mend() { h.hub.run("ip", "link", "set", h.port, "master", "hub") }

// LoseAddress takes the host's address away, as a network manager does when the Wi-Fi drops.
// It returns the time just before, without what it takes to enter the host.
func (h *Host) LoseAddress() time.Time {
	output := h.run("bash", "-c", `echo "${EPOCHREALTIME/[.,]/}"; exec "$0" address delete "$1" dev eth0`, testpeer.Program(h.t, "ip"), h.Address+"/24")
	microseconds, err := strconv.ParseInt(strings.TrimSpace(output), 10, 64)
	if err != nil {
		h.t.Fatal(err)
	}
	return time.UnixMicro(microseconds)
}

// RegainAddress undoes [Host.LoseAddress].
func (h *Host) RegainAddress() {
	h.run("ip", "address", "replace", h.Address+"/24", "dev", "eth0")
	h.run("ip", "route", "replace", "default", "dev", "eth0")
}

// AddAddress gives the host a further one, such as 10.0.0.1/32 on lo.
func (h *Host) AddAddress(address, link string) { h.run("ip", "address", "add", address, "dev", link) }

// SharedMemory returns the names of the files in the host's /dev/shm.
func (h *Host) SharedMemory() []string { return strings.Fields(h.run("ls", "-A", "/dev/shm")) }
