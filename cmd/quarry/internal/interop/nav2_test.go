package interop

import (
	"slices"
	"strings"
	"syscall"
	"testing"

	"quarry/internal/testkit/testpeer"
)

func TestNav2IsLeftNoGoalAndNoRecoveryReachesTheBase(t *testing.T) {
	t.Parallel()
	const noPath = "Nav2 aborted the goal: it finds no path (error 208)"
	for name, c := range map[string]struct{ transport, ways, ending, cause, actions string }{
		"a path":  {"rcl", "follow_path", "cancelled", noPath, "follow_path navigate_to_pose"}, // the second once the path is blocked
		"poses":   {"rcl", "navigate_through_poses", "cancelled", noPath, "navigate_through_poses"},
		"legs":    {"rcl", "", "cancelled", noPath, "navigate_to_pose"},
		"a topic": {"cyclone", "", "displaced", "Nav2 aborted the goal: its log says why", "navigate_to_pose"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testpeer.Cached(t, "ros", "jazzy-nav2", "ready")
			m, arenaOnMap := rclMachine(t, "jazzy"), [3]float64{7, -3, 0.6}
			s := m.stack("jazzy", settings{
				Starts: starts[approach], Stamped: true, Pace: 1, ArenaOnMap: &arenaOnMap, Console: true,
				Nav2Speeds: map[string]float64{"pursuer": 0.1234}, Nav2Action: true, Nav2Ways: c.ways,
			})
			m.on("cyclone").laptop(patientReferee)
			byTF := func(robot string) []string {
				return []string{"pose_source:=tf", "base_frame:=" + robot + "/base_link", poseParameter("arena_origin", arenaOnMap), patientDriver}
			}
			m.on("cyclone").driver("evader", byTF("evader")...)
			driver := m.on(c.transport).driver("pursuer", append(byTF("pursuer"), "control:=nav2")...)
			await := func(what string, wanted func(robotReport) bool) robotReport {
				t.Helper()
				return s.await(what, func(r report) bool { return wanted(r.Robots["pursuer"]) }).Robots["pursuer"]
			}
			steered := func(r robotReport) bool { return r.Speed == 0.1234 && slices.Contains(r.Goals, "active") }
			idle := func(r robotReport) bool { return r.still() && !slices.Contains(r.Goals, "active") }

			s.await("every node", func(r report) bool { return r.Hold == "waiting for the command start" })
			for _, halt := range [][]any{{"command", "pause"}, {"estop", true}} {
				s.start()
				goal := slices.Index(await("Nav2 to steer", steered).Goals, "active")
				s.order(halt...)
				if goals := await("the goal to end", idle).Goals; goals[goal] != c.ending {
					t.Errorf("after %v, the goals are %v", halt, goals)
				}
				s.await("the game to stop", func(r report) bool { return !r.Running }) // or the next start would seem done
				s.order("estop", false)
			}

			s.start()
			await("Nav2 to steer", steered)
			s.order("block", true)
			s.await("the cause of the abort", func(r report) bool { return !r.Running && strings.Contains(r.Hold, c.cause) })
			s.order("block", false)
			s.order("pace", sprint)
			s.start()
			s.awaitEpisodes(1)

			s.order("pace", 1)
			await("Nav2 to steer", steered)
			driver.Signal(syscall.SIGTERM)
			end := await("the goal to end with the driver", idle)
			if end.ObeyedRecovery {
				t.Errorf("a recovery reached the base: %+v", end)
			}
			// On a loaded machine, a leg may go out before the other actions have been discovered.
			if actions := strings.Join(end.Actions, " "); !strings.HasPrefix(actions, c.actions) {
				t.Errorf("goals came by %s, want %s", actions, c.actions)
			}
		})
	}
}
