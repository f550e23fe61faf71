package ros

import (
	"strings"
	"testing"

	"quarry/internal/input/badinput"
	"quarry/msgs"
)

func mustParse(t *testing.T, line string) Args {
	t.Helper()
	args, err := ParseArgs(strings.Fields(line))
	if err != nil {
		t.Fatal(err)
	}
	return args
}

func checkRefused(t *testing.T, input string, err error, want string) {
	t.Helper()
	if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("%q: got %v, want bad input with %q", input, err, want)
	}
}

func TestNamesResolveAsInRcl(t *testing.T) {
	for _, c := range []struct{ rules, topic, wantNode, wantTopic string }{
		{"", "odom", "/driver", "/odom"},
		{"", "~/status", "/driver", "/driver/status"},
		{"-r __ns:=/a/b", "{node}/x", "/a/b/driver", "/a/b/driver/x"},
		{"-r __ns:=/a", "/clock", "/a/driver", "/clock"},
		{"-r __ns:=/ -r __name:=left -r __node:=right", "~", "/left", "/left"},
		{"-r __ns:=/a -r odom:=tb3/odom", "/a/odom", "/a/driver", "/a/tb3/odom"},
		{"-r __ns:=/a -r /tf:=tf", "/tf", "/a/driver", "/a/tf"},
		{"-r a:=b -r a:=c -r b:=d", "a", "/driver", "/b"},
		{"-r other:a:=b -r other:__node:=x --remap driver:a:=c", "a", "/driver", "/c"},
		{"-r driver:__node:=left -r driver:a:=b -r left:a:=c -r left:__ns:=/n", "a", "/n/left", "/n/c"},
		{"-r rosservice://a:=b -r driver:rostopic://a:=c", "a", "/driver", "/c"},
		{"-- --ros-args --log-config-file x --disable-external-lib-logs -r rostopic://a:=~/b --", "a", "/driver", "/driver/b"},
	} {
		args := mustParse(t, "--ros-args "+c.rules)
		id := args.identity("driver")
		if topic, err := args.resolve(id, c.topic); err != nil || id.String() != c.wantNode || topic != c.wantTopic {
			t.Errorf("%q: got %s on %s, %v; want %s on %s", c.rules, id, topic, err, c.wantNode, c.wantTopic)
		}
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	for line, want := range map[string]string{
		"-p a:=1":                       "-p must come after --ros-args",
		"--ros-args -- -r a:=b":         "-r must come after --ros-args",
		"--ros-args plan:=x":            "plan:=x must come after --ros-args and either -p",
		"--ros_args":                    `did you mean "--ros-args"?`,
		"--ros-args --param-file x":     `did you mean "--params-file"?`,
		"--ros-args -p":                 "-p needs a value",
		"--ros-args -p plan=x":          "-p plan=x: write it as name:=value",
		"--ros-args -p a:=[1,":          "-p a:=[1,: write a list as",
		"--ros-args -p a:=[[1]]":        "a list may hold only numbers or strings",
		"--ros-args -r __ns:=lab":       `"lab" must start with a slash`,
		"--ros-args -r __node:=1st":     "start with no digit",
		"--ros-args -r __nod:=a":        "__nod is neither __node nor __ns",
		"--ros-args -r a:=b/":           `-r a:=b/: "b/" is no topic name`,
		"--ros-args -r a-b:c:=d":        `"a-b" must be letters`,
		"--ros-args -e a;b":             "must start with a slash",
		"--ros-args --log-level loud":   "the levels are debug, info",
		"--ros-args --params-file /nil": "/nil",
	} {
		_, err := ParseArgs(strings.Fields(line))
		checkRefused(t, line, err, want)
	}
}

func TestTheClosestLogLevelWins(t *testing.T) {
	for levels, want := range map[string]uint8{
		"":                                 msgs.LogInfo,
		"error lab:=debug lab:=UNSET":      msgs.LogError,
		"error debug":                      msgs.LogDebug,
		"lab:=error debug":                 msgs.LogError,
		"lab.driver:=warn lab:=error":      msgs.LogWarn,
		"la:=fatal lab.driver.part:=fatal": msgs.LogInfo,
	} {
		line := "--ros-args"
		for level := range strings.FieldsSeq(levels) {
			line += " --log-level " + level
		}
		var l logger
		if l.configure(Config{Args: mustParse(t, line)}, identity{"/lab", "driver"}); l.threshold != want {
			t.Errorf("%q: got %d, want %d", levels, l.threshold, want)
		}
	}
}

func FuzzParseArgs(f *testing.F) {
	f.Add("--ros-args -r n:rostopic://a:=~/{node} -r __ns:=/a -p n:list:=[1,'b'] -p text:='x' --log-level a:=warn")
	f.Fuzz(func(t *testing.T, line string) {
		if strings.Contains(line, "--params-file") {
			t.Skip("it would read a file")
		}
		args, err := ParseArgs(strings.Fields(line))
		if err == nil {
			_, err = args.resolve(args.identity("n"), "a")
		}
		if err == nil {
			_, _, err = load(args)
		}
		if err != nil && !badinput.Is(err) {
			t.Errorf("%v is not marked as bad input", err)
		}
	})
}
