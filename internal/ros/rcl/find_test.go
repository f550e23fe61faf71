package rcl

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"quarry/internal/testkit/testpeer"
)

func TestOnlyALibraryThatFitsIsLoaded(t *testing.T) {
	prefix := func(elements ...string) string { return filepath.Dir(testpeer.Cached(t, append(elements, "ready")...)) }
	library, jazzy, kilted := prefix("ros", "jazzy-rcl"), prefix("venv", "jazzy"), prefix("venv", "kilted")
	sound, err := os.ReadFile(filepath.Join(library, "lib", "libquarry_rcl.so"))
	if err != nil {
		t.Fatal(err)
	}
	spoilt := func(content string) string {
		dir := t.TempDir()
		if err := errors.Join(os.Mkdir(dir+"/lib", 0o755), os.WriteFile(dir+"/lib/libquarry_rcl.so", []byte(content), 0o644)); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	for _, c := range []struct{ library, ros, setting, want string }{
		{library, jazzy, "RMW_IMPLEMENTATION=rmw_fastrtps_cpp", ""},
		{"", jazzy, "", "the package quarry_rcl is not in AMENT_PREFIX_PATH"},
		{library, "", "", "needs the package rcl"},
		{library, kilted, "", "was built for another distribution, with rcl 9.2, but rcl 10.1 is sourced"},
		{library, jazzy, "ROS_DISTRO=humble", "was built for jazzy, but ROS_DISTRO is humble"},
		{library, jazzy, "RMW_IMPLEMENTATION=rmw_zenoh_cpp", "RMW_IMPLEMENTATION is rmw_zenoh_cpp, which is not installed"},
		{library, jazzy, "RMW_IMPLEMENTATION=.", "which is not installed"},
		{spoilt(string(sound[:len(sound)/2])), jazzy, "", "is damaged"},
		{spoilt(strings.Replace(string(sound), interfaceVersion+",jazzy,", "0,jazzy,", 1)), jazzy, "", "is of another version of quarry"},
	} {
		_, err := findLibrary([]string{"AMENT_PREFIX_PATH=" + c.library + ":" + c.ros, c.setting})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
