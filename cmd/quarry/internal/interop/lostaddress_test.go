package interop

import (
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
)

const nothingCanStop = "if the network goes, nothing can stop the base on /pursuer/cmd_vel"

// radioGame has the pursuer's base and driver on a host of their own, and all else on a laptop.
type radioGame struct {
	robot         machine
	base, console *stack
	driver        *rostest.Process
	others        []*rostest.Process
	laptop        *rostest.Host
	parameters    []string // of the drivers
}

func newRadioGame(t testing.TB, env []string, refereeParameters, driverParameters []string) *radioGame {
	hosts := rostest.Network(t, 2)
	laptop := machine{t: t, env: env, host: hosts[0], game: approach}
	g := &radioGame{robot: laptop, laptop: hosts[0], parameters: driverParameters}
	g.robot.host = hosts[1]
	g.others = append(laptop.laptop(refereeParameters...), g.drive(laptop, "evader"))
	g.console = laptop.stack("jazzy", settings{Starts: startOf("evader"), Pace: crawl / 2, Console: true})
	g.base = g.robot.stack("jazzy", settings{Starts: startOf("pursuer"), Pace: crawl / 2})
	g.driver = g.drive(g.robot, "pursuer")
	return g
}

func startOf(robot string) map[string][3]float64 {
	return map[string][3]float64{robot: starts[approach][robot]}
}

func (g *radioGame) drive(m machine, robot string) *rostest.Process {
	return m.driver(robot, append([]string{poseParameter("start_pose", starts[approach][robot])}, g.parameters...)...)
}

// loseAddress strikes while the pursuer moves, and returns how long its base went on being told to.
func (g *radioGame) loseAddress(also func()) time.Duration {
	g.console.start()
	since := g.base.await("a report", func(report) bool { return true }).Time
	g.base.await("the pursuer to move", func(r report) bool { return r.Time > since && !r.Robots["pursuer"].still() })
	struck := g.robot.host.LoseAddress()
	also()
	stopped := g.base.await("the base to be told to stop", func(r report) bool { return r.Robots["pursuer"].still() })
	return time.UnixMicro(int64(stopped.Robots["pursuer"].StoppedAt * 1e6)).Sub(struck)
}

// terminate takes the laptop's address too, and returns how long it takes until every node has exited.
func (g *radioGame) terminate() time.Duration {
	g.laptop.LoseAddress()
	all, began := append(slices.Clip(g.others), g.driver), time.Now()
	for _, node := range all {
		node.Signal(syscall.SIGTERM)
	}
	for _, node := range all {
		if status := node.Wait(g.robot.t); status != 0 {
			g.robot.t.Errorf("a node exited with status %d", status)
		}
	}
	return time.Since(began)
}

func TestTheBaseStopsAndTheNodesExitWhenTheAddressGoes(t *testing.T) {
	t.Parallel()
	for _, transport := range transports {
		t.Run(transport, func(t *testing.T) {
			t.Parallel()
			checkLostAddress(t, newRadioGame(t, envFor(t, transport), []string{patientReferee}, []string{"link_timeout:=2"}))
		})
	}
}

var transports = []string{"cyclone", "rcl"}

// envFor is as on a robot out of the box.
func envFor(t testing.TB, transport string) []string {
	if transport == "rcl" {
		return testpeer.Sourced(t, "jazzy", rostest.DefaultEnv())
	}
	return rostest.DefaultEnv()
}

func checkLostAddress(t *testing.T, g *radioGame) {
	g.loseAddress(func() {})
	g.robot.host.RegainAddress()
	g.loseAddress(func() { g.driver.Signal(syscall.SIGSTOP) }) // which leaves it to the guard
	g.driver.Signal(syscall.SIGCONT)
	g.terminate()
	if log := g.driver.Output.String(); strings.Count(log, "conn_write") > 10 {
		t.Errorf("every failed send is logged:\n%s", log)
	}
}

func TestABaseOnAnotherMachineIsWarnedOfBeforePlay(t *testing.T) {
	t.Parallel()
	hosts := rostest.Network(t, 2)
	laptop := machine{t: t, env: rostest.DefaultEnv(), host: hosts[0], game: approach}
	robots := machine{t: t, env: laptop.env, host: hosts[1]}
	robots.stack("kilted", settings{Starts: starts[approach], Pace: 1})
	safe := laptop.driver("evader", "base_has_timeout:=true")
	laptop.driver("pursuer").Output.Await(t, nothingCanStop)
	laptop.awaitDiagnosis(naming("/pursuer_driver: "+nothingCanStop, "-p base_has_timeout:=true"))
	if strings.Contains(safe.Output.String(), "if the network goes") {
		t.Errorf("a base with a timeout is warned of:\n%s", safe.Output)
	}
}

// BenchmarkStop gives the time from the loss of a robot's address to its base's
// zero, at the default timeouts, and the time that every node then takes to exit.
func BenchmarkStop(b *testing.B) {
	for _, transport := range transports {
		b.Run("lost_address/"+transport, func(b *testing.B) { benchmarkLostAddress(b, transport) })
	}
}

func benchmarkLostAddress(b *testing.B, transport string) {
	g := newRadioGame(b, envFor(b, transport), nil, nil)
	var delays []float64
	for b.Loop() {
		g.robot.host.RegainAddress()
		delays = append(delays, 1000*g.loseAddress(func() {}).Seconds())
	}
	slices.Sort(delays)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(delays[len(delays)/2], "median-ms")
	b.ReportMetric(delays[len(delays)-1], "worst-ms")
	b.ReportMetric(1000*g.terminate().Seconds(), "exit-ms")
}
