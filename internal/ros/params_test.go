package ros

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"quarry/internal/input/badinput"
)

type driverSettings struct {
	Plan     string
	MaxSpeed float64
	Retries  int
	Stamped  bool
	Origin   []float64
	Robots   []string
}

func load(args Args) (driverSettings, *Params, error) {
	s, p := driverSettings{MaxSpeed: 1, Origin: []float64{0, 0.5}}, new(Params)
	Declare(p, &s.Plan, "plan", "The plan.")
	Declare(p, &s.MaxSpeed, "max_speed", "The limit.")
	Declare(p, &s.Retries, "retries", "")
	Declare(p, &s.Stamped, "stamped", "")
	Declare(p, &s.Origin, "arena.origin", "")
	Declare(p, &s.Robots, "robots", "")
	err := p.Load(args, "driver", "episodes", "retries")
	p.warnings = append(p.idleSections(args, args.identity("driver"), []string{"referee", "other_driver"}), p.warnings...)
	return s, p, err
}

// loadFile reads the text as the parameter file p.yaml, between the other arguments.
func loadFile(t *testing.T, before, text, after string) (driverSettings, *Params, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("p.yaml", []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	args, err := ParseArgs(strings.Fields("--ros-args " + before + " --params-file p.yaml " + after))
	if err != nil {
		return driverSettings{}, nil, err
	}
	return load(args)
}

func TestEveryTypeIsReadFromFlagsAndFromFiles(t *testing.T) {
	want := driverSettings{"007", 2, -3, true, []float64{1, 2e-3}, []string{"no", "b"}}
	got, _, err := load(mustParse(t, "--ros-args -p plan:=007 -p max_speed:=2 --param driver:retries:=-3 -p other:retries:=9 "+
		"-p stamped:=True -p arena.origin:=[1,2e-3] -p robots:=[no,'b']"))
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("flags: got %+v, %v", got, err)
	}
	const plain = "driver:\n  ros__parameters:\n    plan: 007\n    max_speed: 2  # m/s\n    retries: -3\n    stamped: yes\n" +
		"    arena:\n      origin: [1, 2e-3]\n    robots: [no, b]\n"
	var utf16 strings.Builder
	for _, b := range []byte(plain) {
		utf16.Write([]byte{b, 0})
	}
	for name, text := range map[string]string{
		"plain":        plain,
		"from Notepad": "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":       "\xff\xfe" + utf16.String(),
		"from launch_ros": "/**:\n  ros__parameters:\n    arena.origin: !!python/tuple\n    - 1.0\n    - 0.002\n    max_speed: 2.0\n" +
			"    plan: '007'\n    retries: -3\n    robots: !!python/tuple\n    - 'no'\n    - b\n    stamped: true\n",
		"with anchors": "other:\n  ros__parameters: &base\n    plan: \"007\"\n    max_speed: &two 2\n    retries: -3\n" +
			"driver:\n  ros__parameters:\n    <<: *base\n    max_speed: *two\n    stamped: on\n    arena: {origin: [1, 0.002]}\n    robots: [no, b]\n",
	} {
		if got, p, err := loadFile(t, "", text, ""); err != nil || !reflect.DeepEqual(got, want) || len(p.warnings) > 0 {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestLaterValuesWinAndDefaultsLose(t *testing.T) {
	got, p, err := loadFile(t, "-p plan:=early -p retries:=1", "/**:\n ros__parameters: {plan: file, max_speed: 2}", "-p max_speed:=3")
	if err != nil || got.Plan != "file" || got.MaxSpeed != 3 || got.Retries != 1 || !p.IsSet("plan") || p.IsSet("stamped") {
		t.Errorf("got %+v, %v", got, err)
	}
	args, err := mustParse(t, "--ros-args -p plan:=/a#b:c").WithDefaults("preset", []byte("/**:\n ros__parameters: {plan: preset, retries: 4}"))
	if err != nil {
		t.Fatal(err)
	}
	if got, _, err := load(args); err != nil || got.Plan != "/a#b:c" || got.Retries != 4 {
		t.Errorf("got %+v, %v", got, err)
	}
	if plan, found := args.Peek("driver", "plan"); !found || plan != "/a#b:c" {
		t.Errorf("Peek gave %q", plan)
	}
}

func TestASectionFitsOrElseWarns(t *testing.T) {
	for key, wantWarning := range map[string]string{
		"/**": "", "/lab/driver": "", "lab/driver": "", "/*/driver": "", "/**/driver": "", "/lab/*": "", "lab:\n driver": "",
		"driver":    "p.yaml:2: the section /driver does not fit /lab/driver, whose namespace differs",
		"/lab/dri*": "p.yaml:2: the section /lab/dri* fits no node",
		"/**driver": "p.yaml:2: the section /**driver fits no node",
		"/*":        "p.yaml: no section fits /lab/driver, so the file is ignored; its sections are [/*]",
	} {
		got, p, err := loadFile(t, "-r __ns:=/lab", key+":\n  ros__parameters:\n    retries: 5\n", "")
		if err != nil {
			t.Fatal(err)
		}
		warnings := strings.Join(p.warnings, "\n")
		if fits := wantWarning == ""; fits != (got.Retries == 5) || fits != (warnings == "") || !strings.Contains(warnings, wantWarning) {
			t.Errorf("%q: got %d retries and the warnings %q", key, got.Retries, warnings)
		}
	}
}

func TestAFileForOtherNodesWarnsOnlyOfWhatMayBeMeantForThisOne(t *testing.T) {
	section := func(node, setting string) string { return node + ":\n  ros__parameters:\n    " + setting + "\n" }
	referee := section("referee", "episodes: 3")
	for text, warns := range map[string]bool{
		referee:                                          false,
		section("/**/referee", "retries: 1"):             false,
		section("other_driver", "max_speed: 1"):          false,
		section("renamed", "episodes: 3"):                false,
		referee + section("amcl", "alpha1: 1"):           false,
		referee + section("amcl", "use_sim_time: true"):  false,
		referee + section("drivr", "max_speed: 1"):       true,
		referee + section("/lab/driver", "max_speed: 1"): true,
		section("drivr", "retries: 1"):                   true,
		section("amcl", "alpha1: 1"):                     true,
	} {
		if _, p, err := loadFile(t, "", text, ""); err != nil || warns != (len(p.warnings) > 0) {
			t.Errorf("%s gave the warnings %q, %v", text, p.warnings, err)
		}
	}
}

func TestAWildcardSectionMayServeOtherNodes(t *testing.T) {
	got, p, err := loadFile(t, "", "/**:\n  ros__parameters:\n    episodes: 3\n    wheel_separation: 0.2\n    serial_device: ~\n"+
		"    max_speed_xy: 9\n    episode: 1\n    start_type_description_service: false\n    retries: 2\n", "")
	want := []string{
		`p.yaml:6: /driver has no parameter "max_speed_xy", and ignores it; did you mean "max_speed"?`,
		`p.yaml:7: /driver has no parameter "episode", and ignores it; did you mean "episodes"?`,
		`p.yaml:4: /driver has no parameter "wheel_separation", and ignores it and 1 more of that section`,
	}
	if err != nil || got.Retries != 2 || got.MaxSpeed != 1 || !reflect.DeepEqual(p.warnings, want) {
		t.Errorf("got %+v, %+v, %v", got, p, err)
	}
}

// Each of these files gives the driver a max_speed of 0.1 and 5 retries.
func TestFilesThatRclTakesAreReadAsItReadsThem(t *testing.T) {
	section := func(node, settings string) string { return node + ":\n  ros__parameters:\n" + settings }
	const speed, retries = "    max_speed: 0.1\n", "    retries: 5\n"
	for name, text := range map[string]string{
		"a section twice":           section("/**", speed) + section("/**", retries),
		"ros__parameters twice":     section("driver", speed) + "  ros__parameters:\n" + retries,
		"a name twice":              section("driver", "    retries: many\n"+speed+retries),
		"a name twice, in braces":   "driver: {ros__parameters: {retries: 1, max_speed: 0.1, retries: 5}}",
		"another node's name twice": section("amcl", "    a: 1\n    a: 2\n") + section("driver", speed+retries),
		"another node's odd values": section("amcl", "    a: null\n    b: [~]\n    c: [[1]]\n") + "idle:\n" + section("driver", speed+retries),
		"the first place counts":    section("/**", speed) + section("driver", retries) + section("/**", "    retries: 9\n"),
		"several documents":         section("driver", speed) + "---\n" + section("driver", "    retries: 0x5\n"),
		"from ros2 param dump": section("/driver", speed+retries+"    start_type_description_service: true\n"+
			"    qos_overrides:\n      /parameter_events:\n        publisher:\n          depth: 1000\n"),
	} {
		if got, p, err := loadFile(t, "", text, ""); err != nil || got.MaxSpeed != 0.1 || got.Retries != 5 || len(p.warnings) > 0 {
			t.Errorf("%s: got %+v, %+v, %v", name, got, p, err)
		}
	}
}

func TestBadParametersAreNamedWithTheirPlace(t *testing.T) {
	for flag, want := range map[string]string{
		"max_sped:=1":         `-p max_sped:=1: /driver has no parameter "max_sped"; did you mean "max_speed"?`,
		"use_simtime:=true":   `did you mean "use_sim_time"?`,
		"episodes:=1":         `/driver has no parameter "episodes"`,
		"max_speed:=nan":      `max_speed: "nan" is no finite number`,
		"retries:=1.5":        `"1.5" is no whole number`,
		"stamped:=maybe":      `"maybe" is neither true nor false`,
		"plan:=[a]":           "it takes one value, not a list",
		"arena.origin:=1":     "it takes a list, such as [1]",
		"arena.origin:=[1,x]": `"x" is no finite number`,
	} {
		_, _, err := load(mustParse(t, "--ros-args -p "+flag))
		checkRefused(t, flag, err, want)
	}
	const start = "/**:\n  ros__parameters:\n"
	for text, want := range map[string]string{
		"driver:\n  ros__parameters:\n    max_sped: 1": `p.yaml:3: /driver has no parameter "max_sped"; did you mean "max_speed"?`,
		start + "    max_speed: fast":                  `p.yaml:3: max_speed: "fast" is no finite number`,
		start + "    plan:\n    retries: 1":            "plan: it has no value",
		start + "    robots: [a":                       "p.yaml:3:",
		start + "    - plan":                           `p.yaml:3: ros__parameters must hold lines of the form "name: value"`,
		start + "    a: &loop {b: *loop}":              "p.yaml",
		"driver:\n  ros__parameters:\n    colour: 1":   `p.yaml:3: /driver has no parameter "colour"`,
		"driver:\n  ros_parameters:\n    plan: a":      "p.yaml:3: parameters go under a node's name, or /**, and then under ros__parameters",
		"ros__parameters:\n  plan: a":                  "p.yaml:1: ros__parameters must be under a node's name",
	} {
		_, _, err := loadFile(t, "", text, "")
		checkRefused(t, text, err, want)
	}
}

func TestParametersDescribeThemselves(t *testing.T) {
	_, p, _ := load(mustParse(t, "--ros-args -p max_speed:=5"))
	var got []string
	for _, param := range p.List() {
		got = append(got, fmt.Sprintf("%s|%s|%s|%s", param.Name, param.Type, param.Default, param.Description))
	}
	want := []string{
		`plan|string|""|The plan.`, "max_speed|double|1.0|The limit.", "retries|integer|0|", "stamped|bool|false|",
		"arena.origin|double array|[0.0, 0.5]|", "robots|string array|[]|",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func FuzzParamsFile(f *testing.F) {
	f.Add("/**:\n  ros__parameters: &a\n    plan: |\n      x\n    arena: {origin: !!python/tuple [1, 2]}\ndriver:\n  ros__parameters:\n    <<: *a\n")
	f.Fuzz(func(t *testing.T, text string) {
		args, err := Args{}.WithDefaults("p.yaml", []byte(text))
		if err == nil {
			_, _, err = load(args)
		}
		if err != nil && (!badinput.Is(err) || !strings.HasPrefix(err.Error(), "p.yaml")) {
			t.Errorf("%v is not bad input that names the file", err)
		}
	})
}
