package nodes

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"quarry/config"
	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/ros"
	"quarry/msgs"
	"quarry/nodes/internal/driver"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/play"
	"quarry/nodes/internal/released"
	"quarry/nodes/internal/wire"
)

const (
	driverKind         = "driver"
	pageEstopTopic     = "page/estop"
	searchScanDistance = 0.25 // metres
)

var estopButtons = map[string]wire.Button{estopTopic: wire.AnyButton, pageEstopTopic: wire.PageButton}

func boundTopic(robot string) string { return robot + "/pose_error" }

// controls are the values of the parameter control, in the order of DriverStatus's constants.
var controls = []string{"auto", "nav2", "teleop", "watch"}

type driverNode struct {
	cfg                                  driver.Config
	robot, preset, control               string
	radius                               float64
	poses                                poseSource
	arenaOrigin, startPose               geometry.Pose
	cmdVelTopic                          string
	cmdVelType, batteryTopic             string
	scanTopic, inputTopic, nav2GoalTopic string
	baseHasTimeout                       bool
}

func newDriverNode() *driverNode {
	return &driverNode{
		cfg: driver.Defaults(), control: controls[msgs.DriverStatusAuto], cmdVelType: autoType,
		poses: poseSource{kind: "odometry", frame: locate.DefaultFrame, baseFrame: "base_link", deviations: 2, leastError: -1},
	}
}

func newSearchDriverNode() *driverNode {
	n := newDriverNode()
	n.cfg.Leader, n.cfg.ScanDistance = wire.Coordinator, searchScanDistance
	return n
}

// identifyDriver finds the node's name, and puts its preset under the arguments.
func identifyDriver(args ros.Args) (string, ros.Args, error) {
	robot, _ := args.Peek(driverKind, "robot")
	if robot == "" {
		return "", args, badinput.Errorf("the parameter robot is not set: add -p robot:=pursuer, or another robot of the game; " +
			"the node takes its name from it, so a parameter file's section for that name comes too late")
	}
	name := wire.DriverOf(robot)
	preset, _ := args.Peek(name, "preset")
	if preset == "" {
		return name, args, nil
	}
	file, err := config.Files.ReadFile("robots/" + strings.ToLower(preset) + ".yaml")
	if err != nil {
		return "", args, badinput.Errorf("%s: there is no preset %q; %s", name, preset, suggest.Hint(preset, presets()))
	}
	args, err = args.WithDefaults("the preset "+preset, file)
	return name, args, err
}

func presets() []string {
	names, _ := fs.Glob(config.Files, "robots/*.yaml") // the pattern is valid
	for i, file := range names {
		names[i] = strings.TrimSuffix(path.Base(file), ".yaml")
	}
	return names
}

func (n *driverNode) declare(p *parameters) {
	cfg := &n.cfg
	ros.Declare(&p.Params, &n.robot, "robot", "The robot of the game that this driver steers. Required.")
	ros.Declare(&p.Params, &n.preset, "preset", "Defaults for a known robot: `"+strings.Join(presets(), "`, `")+"`.")
	p.oneOf(&n.control, "control", controls, "Who steers: `auto` (the driver), `nav2`, `teleop` (a person, through the driver) or `watch` (a person, directly).")
	ros.Declare(&p.Params, &cfg.Holonomic, "holonomic", "The base can move sideways.")
	bounded(p, &n.radius, "radius", 0, 100, "The real robot's radius in metres. The driver refuses a plan made for a smaller one.")
	n.poses.declare(p)
	p.optionalPose(&cfg.PlacedAt, "placed_at", "Where in the arena the robot stands as the driver starts, as [x, y, yaw], whatever its odometry reads. This is its mark.")
	p.pose(&n.arenaOrigin, "arena_origin", "The arena's origin in the poses' frame, as [x, y, yaw].")
	p.pose(&n.startPose, "start_pose", "For odometry: where in the arena it reads zero, as [x, y, yaw]. Replaces `arena_origin`.")
	p.poseError(&cfg.Placement, "placement_error", 1, "The most that the robot stands off its mark when you put it down, as [metres, radians].")
	p.poseError(&cfg.Drift, "odometry_drift", 0.5, "The most that odometry errs by for each metre driven, as [metres, radians].")
	bounded(p, &cfg.MaxPoseError, "max_pose_error", 0.01, 100, "Metres by which the pose may be wrong before play stops.")
	ros.Declare(&p.Params, &n.cmdVelTopic, "cmd_vel_topic", "Where commands go, if not to `<robot>/cmd_vel`.")
	p.oneOf(&n.cmdVelType, "cmd_vel_type", []string{autoType, plainType, stampedType}, "`twist`, `twist_stamped`, or `auto` for what the subscriber reads.")
	ros.Declare(&p.Params, &n.baseHasTimeout, "base_has_timeout", "The base stops by itself when commands cease, so it may be on another machine without a warning.")
	ros.Declare(&p.Params, &n.inputTopic, "cmd_vel_in_topic", "Where the velocities of Nav2 or a person come from, if not from `<robot>/cmd_vel_in`.")
	ros.Declare(&p.Params, &n.nav2GoalTopic, "goal_pose_topic", "Where Nav2's goals go, if not to `<robot>/goal_pose`.")
	bounded(p, &cfg.MaxSpeed, "max_speed", leastSpeedLimit, 2, "In m/s.")
	bounded(p, &cfg.MaxTurnRate, "max_turn_rate", leastTurnRateLimit, 10, "In rad/s.")
	bounded(p, &cfg.MinSpeed, "min_speed", 0, 1, "The motors may ignore less than this, in m/s, so the driver holds no slower speed.")
	bounded(p, &cfg.MinTurnRate, "min_turn_rate", 0, 5, "The same in rad/s. The driver steers gently by short turns at this rate; with 0, smoothly.")
	bounded(p, &cfg.Acceleration, "max_acceleration", 0.05, 10, "In m/s². The base must be able to brake this hard.")
	bounded(p, &cfg.TurnAccel, "max_turn_acceleration", 0.1, 50, "In rad/s².")
	p.seconds(&cfg.PoseTimeout, "pose_timeout", 0.05, 60, "Seconds without a new pose after which the robot stops.")
	p.seconds(&cfg.LinkTimeout, "link_timeout", 0.2, 60, "Seconds without word from the referee, another driver, the guard or `cmd_vel_in` after which the robot stops.")
	p.seconds(&cfg.StuckTimeout, "stuck_timeout", 1, 3600, "Seconds without getting nearer to its goal after which the robot counts as stuck.")
	bounded(p, &cfg.MaxJump, "max_jump", 0.01, 10, "Metres by which a pose may leap, beyond what the robot could have driven.")
	bounded(p, &cfg.Handover, "nav2_handover", 0.05, 10, "Metres before a goal at which the driver takes over from Nav2. Keep it above Nav2's `xy_goal_tolerance`.")
	bounded(p, &cfg.ScanDistance, "scan_stop_distance", 0, 10, "Metres of free floor that the scan must show ahead of the robot. 0 reads no scan.")
	ros.Declare(&p.Params, &n.scanTopic, "scan_topic", "Where scans come from, if not from `<robot>/scan`.")
	bounded(p, &cfg.ScanBlind, "scan_blind_angle", 0, 6.3, "The widest run of beams ahead that may measure nothing, in radians. From 1.1 on, any scan with one good beam will do.")
	p.pose(&cfg.ScanMount, "scan_mount", "The scanner's pose on the robot, as [x, y, yaw].")
	p.seconds(&cfg.ScanTimeout, "scan_timeout", 0.05, 60, "Seconds without a new scan after which the robot stops, and the most that a scan's stamp may lag the pose's.")
	ros.Declare(&p.Params, &n.batteryTopic, "battery_topic", "Where the battery's state comes from, if not from `<robot>/battery_state`. It is optional, and only explains a stop.")
	p.then(func() error {
		cfg.Control, cfg.PoseError, cfg.Doubt = uint8(slices.Index(controls, n.control)), n.poses.leastError, p.doubt
		if cfg.Frame, cfg.StartPose = n.arenaOrigin.Inverse(), n.startPose != (geometry.Pose{}); cfg.StartPose {
			cfg.Frame = n.startPose
		}
		n.poses.placed = cfg.StartPose || cfg.PlacedAt != nil
		var placing []string
		for name, given := range map[string]bool{"arena_origin": n.arenaOrigin != geometry.Pose{}, "placed_at": cfg.PlacedAt != nil, "start_pose": cfg.StartPose} {
			if given {
				placing = append(placing, name)
			}
		}
		if slices.Sort(placing); len(placing) > 1 {
			return fmt.Errorf("the parameters %s and %s both place the arena: set one", placing[1], placing[0])
		}
		return nil
	})
}

func (n *driverNode) fit(setup *play.Setup) error {
	if n.cfg.Robot = setup.Index(n.robot); n.cfg.Robot < 0 {
		return badinput.Errorf("the plan has no robot %q; %s", n.robot, suggest.Hint(n.robot, setup.Names()))
	}
	if planned := setup.Robots[n.cfg.Robot].Radius; n.radius > planned {
		return badinput.Errorf("%s has a radius of %g m, but the plan was made for %g m: put \"radius: %g\" in the game file and solve it again",
			cmp.Or(n.preset, n.robot), n.radius, planned, n.radius)
	}
	return nil
}

func (n *driverNode) start(h *host) error {
	if err := n.fit(h.setup); err != nil {
		return err
	}
	var d *released.Driver
	robotTime := func() time.Time { return h.robotTime(d.Stamp()) }
	wheels, err := newWheels(h, cmp.Or(n.cmdVelTopic, n.robot+"/cmd_vel"), n.cmdVelType)
	if err != nil {
		return err
	}
	out := released.Outputs{
		Outputs: driver.Outputs{
			Command: func(v geometry.Velocity) { wheels.send(v, robotTime()) },
			Report:  advertise[msgs.DriverReport](h, reportTopic(n.robot), ros.Reliable),
			Log:     h,
		},
		Status: advertise[msgs.DriverStatus](h, statusTopic(n.robot), ros.Reliable),
		Bound:  advertise[msgs.PoseError](h, boundTopic(n.robot), ros.Reliable),
	}
	if h.search != nil {
		n.cfg.ScanDistance = cmp.Or(n.cfg.ScanDistance, searchScanDistance) // among people, a robot never drives blind
		out.Tracked = n.laserPosePublisher(h)
	}
	d = released.NewDriver(h.setup.Layout, h.setup.Plan, n.cfg, out)
	offerLimits(h, d.Driver)
	if n.cfg.Control == msgs.DriverStatusNav2 {
		if err := n.openNav2(h, d.Driver); err != nil {
			return err
		}
	}
	for topic, button := range estopButtons {
		h.err = cmp.Or(h.err, ros.SubscribeAny(h.Node, topic, estopDepth, func(m *msgs.Bool) { d.OnEstop(h.now(), button, m.Data) }))
	}
	n.listen(h, d)
	n.poses.open(h, n.robot, n.cfg.Drift, keepDrift(h, d.Driver, &n.poses))
	sharing := n.watchSharing(h, wheels.topic)
	nothing := func() string { return "" }
	outputTrouble, rival := nothing, nothing
	if n.cfg.Control != msgs.DriverStatusWatch {
		rival = wheels.watchRivals()
		if outputTrouble, err = n.arm(h, wheels, robotTime); err != nil {
			return err
		}
	}
	clockConcern, lifeline := watchClock(h), wheels.watchLifeline(n.baseHasTimeout)
	d.SetTrouble("", outputTrouble())
	h.Every(wire.Tick, func() {
		d.SetTrouble(n.poses.trouble(h.now()), outputTrouble())
		d.SetSourceTrouble(cmp.Or(sharing(), n.poses.refused))
		d.Tick(h.now())
		s := d.Status()
		h.diagnose(d.Fault().Text, cmp.Or(clockConcern(), d.Concern(), rival(), lifeline()), "ready", "pose_topic", n.poses.resolved, "cmd_vel_topic", wheels.topic,
			"lifeline_trouble", lifeline(), "position", geometry.Format(wire.Vec(s.Position)), "heading", fmt.Sprintf("%.0f°", s.Yaw*180/math.Pi),
			"robot", n.robot, "reckoned", strconv.FormatBool(d.Reckons()), "pose_error", fmt.Sprintf("%.2f m", d.Bound()), "lag", describeLag(d.Lag()))
	})
	return nil
}

// laserPosePublisher tells perception where the laser is, and which topic has its scans.
func (n *driverNode) laserPosePublisher(h *host) func(*msgs.LaserPose) {
	publish := advertise[msgs.LaserPose](h, laserPoseTopic(n.robot), ros.Sensor)
	scanTopic, _ := h.Resolve(cmp.Or(n.scanTopic, n.robot+"/scan")) // listen keeps any error
	return func(m *msgs.LaserPose) {
		m.ScanTopic = scanTopic
		publish(m)
	}
}

func describeLag(lag time.Duration, known bool) string {
	if !known {
		return "not measured yet"
	}
	return fmt.Sprintf("%.2f s", lag.Seconds())
}

// listen subscribes to everything but poses and the emergency stop.
func (n *driverNode) listen(h *host, d *released.Driver) {
	subscribe(h, ordersTopic, repeated, d.OnOrders)
	subscribe(h, stateTopic, repeated, d.OnState)
	subscribe(h, cmp.Or(n.batteryTopic, n.robot+"/battery_state"), newest, func(_ time.Duration, m *msgs.BatteryState) { d.OnBattery(m) })
	subscribe(h, goalTopic(n.robot), repeated, func(_ time.Duration, m *msgs.VelocityGoal) { d.OnGoal(m) })
	for i, name := range h.setup.Names() {
		if i != n.cfg.Robot {
			subscribe(h, statusTopic(name), repeated, func(now time.Duration, m *msgs.DriverStatus) { d.OnPeer(now, i, m) })
			subscribe(h, boundTopic(name), repeated, func(_ time.Duration, m *msgs.PoseError) { d.OnPeerBound(i, m) })
		}
	}
	if n.cfg.ScanDistance > 0 {
		subscribe(h, cmp.Or(n.scanTopic, n.robot+"/scan"), newest, d.OnScan)
	}
	if n.cfg.Control == msgs.DriverStatusTeleop {
		followVelocity(h, cmp.Or(n.inputTopic, n.robot+"/cmd_vel_in"), d.OnInput)
	}
}

// arm starts the guard, and sees to a last zero. The function that it returns
// must be called each tick, and says why a command to stop might not arrive.
func (n *driverNode) arm(h *host, wheels *wheels, robotTime func() time.Time) (func() string, error) {
	guard, err := startGuard(h, wheels.topic, n.cmdVelType, n.cfg.LinkTimeout)
	if err != nil {
		return nil, err
	}
	h.atExit(func() { guard.dismiss(wheels.stop(robotTime())) })
	h.afterClose = guard.await
	return func() string {
		return cmp.Or(wheels.match(), guard.check(robotTime(), wheels.matched()))
	}, nil
}

// robotTime tells the time on the robot's clock, which need not agree with
// this machine's, from a stamp of the robot's and the time at which it came.
func (h *host) robotTime(stamp, arrived time.Duration) time.Time {
	switch {
	case stamp == 0:
		return h.Now()
	case h.SimTime():
		return time.Unix(0, max(int64(stamp), h.Now().UnixNano()))
	}
	return time.Unix(0, int64(stamp+h.now()-arrived))
}

// watchClock returns a function that says whether simulated time has stopped.
func watchClock(h *host) func() string {
	const patience = 2 * time.Second
	var ticked time.Duration
	h.OnClock(func(time.Time, bool) { ticked = h.now() })
	return func() string {
		if h.SimTime() && h.now()-ticked > patience {
			return "the clock is stale: use_sim_time is set, but nothing comes on /clock"
		}
		return ""
	}
}
