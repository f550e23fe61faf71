package interop

import (
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"quarry/cmd/quarry/internal/doctor"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testpeer"
	"quarry/internal/testkit/testprogram"
)

// awaitDiagnosis runs quarry doctor until the nodes have started, and its report is the one that is wanted.
func (m machine) awaitDiagnosis(wanted func(doctor.Report) bool, rosArgs ...string) {
	m.t.Helper()
	for deadline := time.Now().Add(rostest.Patience); ; {
		cmd := exec.Command(testprogram.Path(m.t), append([]string{"doctor", "--json", "--wait=2s", "--ros-args"}, rosArgs...)...)
		cmd.Env = m.env
		cmd = m.prepare(cmd)
		output, failure := cmd.Output()
		var r doctor.Report
		if err := json.Unmarshal(output, &r); err != nil {
			m.t.Fatalf("doctor ended with %v, and printed %q", failure, output)
		}
		if status := cmd.ProcessState.ExitCode(); status != min(1, len(r.Problems)) {
			m.t.Fatalf("doctor ended with status %d after %s", status, output)
		}
		if wanted(r) {
			return
		}
		if time.Now().After(deadline) {
			m.t.Fatalf("doctor still says: %s", output)
		}
	}
}

func naming(problems ...string) func(doctor.Report) bool {
	return func(r doctor.Report) bool {
		all := strings.Join(r.Problems, "\n")
		return !slices.ContainsFunc(problems, func(problem string) bool { return !strings.Contains(all, problem) })
	}
}

func TestDoctorFollowsASetUpFromNothingToReady(t *testing.T) {
	t.Parallel()
	m := machine{t: t, env: rostest.Env(t), game: approach}
	withPlan := []string{"-p", "plan:=" + plan(t, approach)}
	m.awaitDiagnosis(naming("no node of any kind can be seen with ROS_DOMAIN_ID="))

	m.stack("jazzy", settings{Starts: starts[approach], Pace: 1})
	m.awaitDiagnosis(naming("the nodes there are: /evader_pursuer_base", "the robot pursuer has no driver",
		"the robot pursuer is 0.71 m away from its start, at (0.00, 0.00) by /pursuer/odom"), withPlan...)

	m.laptop(patientReferee)
	for robot, start := range starts[approach] {
		m.driver(robot, poseParameter("start_pose", start), patientDriver)
	}
	m.awaitDiagnosis(func(r doctor.Report) bool {
		return len(r.Problems) == 0 && slices.Equal(r.Nodes, quarryNodes) && slices.Equal(r.Notes, []string{"/referee: waiting for the command start"})
	}, withPlan...)
}

func TestDoctorNamesEachFaultOfAMisfitStack(t *testing.T) {
	t.Parallel()
	m := machine{t: t, env: rostest.Env(t), game: approach}
	rostest.Run(t, testpeer.Rclpy(t, "kilted", m.env, "testdata/misfit.py"))
	m.node("referee", patientReferee)
	m.driver("pursuer", "cmd_vel_type:=twist", "use_sim_time:=true", patientDriver)
	m.driver("evader", patientDriver)
	m.awaitDiagnosis(naming(
		"missing topic: nothing publishes /pursuer/odom, which is read by /pursuer_driver. Is the robot running? The graph has /tb1/odom",
		"missing topic: nothing publishes /pursuer/percept, which is read by /referee. Is the node perception running?",
		"type mismatch on /pursuer/cmd_vel: /pursuer_driver publishes geometry_msgs/msg/Twist, but /misfit reads geometry_msgs/msg/TwistStamped",
		"stale clock: the time from /misfit on /clock stands still",
		"/evader_driver: the robot is away from its start, at (2.50, 1.50)",
	))
}
