package nodes

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"quarry/internal/ros"
	"quarry/internal/ros/rostest"
	"quarry/internal/testkit/testprogram"
	"quarry/msgs"
	"quarry/nodes/internal/wire"
)

var update = flag.Bool("update", false, "rewrite the tables of parameters in "+reference)

const reference = "../docs/reference/nodes.md"

func readPage(t *testing.T, path string) string {
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func parameterTable(params []ros.Param) string {
	if len(params) == 0 {
		return "It has none of its own.\n\n"
	}
	table := "| parameter | type | default | meaning |\n|---|---|---|---|\n"
	for _, p := range params {
		table += fmt.Sprintf("| `%s` | %s | `%s` | %s |\n", p.Name, p.Type, p.Default, p.Description)
	}
	return table + "\n"
}

func TestReferenceOfParameters(t *testing.T) {
	sections := map[string][]ros.Param{}
	for name, newKind := range kinds {
		params := parametersOf(newKind()).List()
		sections[name], sections["Every node"] = params[1:], slices.Concat(params[:1], ros.CommonParams())
	}
	checkParameterTables(t, reference, sections)
}

// A search's page lists only the parameters that a game's node of the same name lacks.
func TestReferenceOfASearchsParameters(t *testing.T) {
	sections := map[string][]ros.Param{}
	for _, name := range []string{wire.Coordinator, wire.Perception, wire.Sim, viewerKind} {
		sections[name] = parametersOf(searchKinds[name]()).List()[1:]
		if inGame := kinds[name]; inGame != nil {
			sections[name] = sections[name][len(parametersOf(inGame()).List())-1:]
		}
	}
	checkParameterTables(t, "../docs/reference/search-nodes.md", sections)
}

func checkParameterTables(t *testing.T, reference string, sections map[string][]ros.Param) {
	page := readPage(t, reference)
	for name, params := range sections {
		heading := "\n### " + name + "\n\n"
		before, rest, found := strings.Cut(page, heading)
		if !found {
			t.Fatalf("%s has no section %q", reference, strings.TrimSpace(heading))
		}
		end := regexp.MustCompile(`(?m)^#|\z`).FindStringIndex(rest)[0]
		if want := parameterTable(params); rest[:end] != want && !*update {
			t.Errorf("the parameters of %s have changed: run go test ./nodes -run Parameters -update", name)
		} else {
			page = before + heading + want + rest[end:]
		}
	}
	if *update {
		if err := os.WriteFile(reference, []byte(page), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// documentedUses lists "node writes|reads topic type" for the table of topics.
func documentedUses(t *testing.T) map[string]bool {
	uses, quoted := map[string]bool{}, regexp.MustCompile("`([^`]+)`")
	_, table, _ := strings.Cut(readPage(t, reference), "| topic | type | written by | read by |\n|---|---|---|---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	for row := range strings.Lines(table) {
		cells := strings.Split(row, "|")
		topic := regexp.MustCompile(`<\w+>|^evader`).ReplaceAllString(quoted.FindStringSubmatch(cells[1])[1], "*")
		for i, verb := range []string{"writes", "reads"} {
			for _, node := range quoted.FindAllStringSubmatch(cells[3+i], -1) {
				uses[fmt.Sprint(node[1], " ", verb, " ", strings.TrimPrefix(topic, "/"), " ", quoted.FindStringSubmatch(cells[2])[1])] = true
			}
		}
	}
	return uses
}

func TestReferenceOfTopics(t *testing.T) {
	t.Parallel()
	s := newStack(t, "lost").set(wire.Evader, "person:=true")
	s.set("pursuer_driver", "control:=nav2", "scan_stop_distance:=0.2", "pose_source:=pose_with_covariance").set("evader_driver", "pose_source:=tf")
	rostest.Publisher[msgs.Twist](t, s.probe, "pursuer/cmd_vel_in", ros.Reliable)
	s.launch(append(everyNode, wire.Sim)...)

	documented, seen := documentedUses(t), map[string]bool{}
	defer func() {
		if !maps.Equal(documented, seen) {
			t.Errorf("%s has\n%s\n\nand the graph\n%s", reference,
				strings.Join(slices.Sorted(maps.Keys(documented)), "\n"), strings.Join(slices.Sorted(maps.Keys(seen)), "\n"))
		}
	}()
	robot, driver := regexp.MustCompile(`^(pursuer|evader)/`), regexp.MustCompile(`^.*_driver.*`)
	look := func(lacking int) func() bool {
		return func() bool {
			for _, e := range s.probe.Endpoints() {
				if e.Node != "" && e.Topic != "/rosout" && e.Topic != "/diagnostics" {
					seen[fmt.Sprint(driver.ReplaceAllString(e.Node[1:], driverKind), map[bool]string{true: " writes ", false: " reads "}[e.Publishes],
						robot.ReplaceAllString(e.Topic[1:], "*/"), " ", strings.Replace(e.Type, "/msg/", "/", 1))] = true
				}
			}
			return len(seen) >= len(documented)-lacking
		}
	}
	rostest.Eventually(t, "every topic but one", look(1))
	s.signal("evader_driver", syscall.SIGINT)
	_ = s.reap("evader_driver")
	s.set("evader_driver", "pose_source:=pose").launch("evader_driver")
	rostest.Eventually(t, "every topic", look(0))
}

// The first game of docs/tutorials/robots.md, as it is written there.
func TestTheGuideToRobots(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../docs/tutorials/robots.md")
	if err != nil {
		t.Fatal(err)
	}
	s, dir := newStack(t, "lost").patient(), t.TempDir()
	s.plan = dir + "/floor.plan"
	if err := os.WriteFile(dir+"/floor.yaml", regexp.MustCompile("(?s)```yaml\n(.*?)```").FindSubmatch(page)[1], 0o600); err != nil {
		t.Fatal(err)
	}
	testprogram.JSON(t, new(any), "solve", dir+"/floor.yaml", "-o", s.plan, "--epsilon", "5", "--json")
	for _, command := range regexp.MustCompile(`robot:=(\w+) \\\n +-p (\S+) -p placed_at:="(.*)"`).FindAllStringSubmatch(string(page), -1) {
		s.set(wire.DriverOf(command[1]), command[2], "placed_at:="+command[3])
	}
	b := newBases(s, true)
	b.hurry = true
	b.run(b.odometryFromStart(s))
	s.launch(everyNode...).start()
	s.await("three stages", func(state msgs.State) bool { return state.Stage.Number >= 3 || state.Episodes > 0 })
}
