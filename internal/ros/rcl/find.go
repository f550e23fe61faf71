package rcl

import (
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"quarry/internal/ros/transport"
)

// ErrNotSourced says that there is no library to load.
var ErrNotSourced = errors.New("the package quarry_rcl is not in AMENT_PREFIX_PATH: " +
	"build it with colcon build --packages-up-to quarry_rcl, and source the workspace's install/setup.bash")

// findLibrary returns the path of a library that is safe to load. All that can
// go wrong is looked for first: a library of another distribution loads and
// then corrupts memory, and rcl ends the process if it misses its middleware.
func findLibrary(env transport.Environment) (string, error) {
	library := findFile(env, "lib/libquarry_rcl.so")
	if library == "" {
		return "", ErrNotSourced
	}
	if err := checkStamp(library, env); err != nil {
		return "", fmt.Errorf("%s %w. Source one distribution, delete quarry's folders in build/ and install/, and build again", library, err)
	}
	for _, variable := range []string{"RMW_IMPLEMENTATION", "RCL_ASSERT_RMW_ID_MATCHES"} {
		if rmw := env.Get(variable); rmw != "" && !isInstalled(env, rmw) {
			return "", fmt.Errorf("%s is %s, which is not installed: install it, or unset the variable", variable, rmw)
		}
	}
	return library, nil
}

// findFile looks in each sourced prefix, and returns "" if none has the file.
func findFile(env transport.Environment, name string) string {
	for _, prefix := range filepath.SplitList(env.Get("AMENT_PREFIX_PATH")) {
		path := filepath.Join(prefix, name)
		if info, err := os.Stat(path); err == nil && prefix != "" && !info.IsDir() {
			return path
		}
	}
	return ""
}

// A distribution keeps the first two numbers of rcl's version, and so its binary interface.
var (
	stampPattern   = regexp.MustCompile(`^(\d+),(\w*),(\d+\.\d+)`)
	versionPattern = regexp.MustCompile(`<version>\s*(\d+\.\d+)`)
)

func checkStamp(library string, env transport.Environment) error {
	stamp, err := readStamp(library)
	if err != nil {
		return fmt.Errorf("is damaged (%w)", err)
	}
	builtInterface, builtDistro, builtRcl := stamp[1], stamp[2], stamp[3]
	manifest, _ := os.ReadFile(findFile(env, "share/rcl/package.xml")) // empty if there is none
	sourced := versionPattern.FindSubmatch(manifest)
	switch distro := env.Get("ROS_DISTRO"); {
	case builtInterface != interfaceVersion:
		return errors.New("is of another version of quarry")
	case distro != "" && builtDistro != "" && !strings.EqualFold(distro, builtDistro):
		return fmt.Errorf("was built for %s, but ROS_DISTRO is %s", builtDistro, distro)
	case sourced == nil:
		return errors.New("needs the package rcl, which is not in AMENT_PREFIX_PATH")
	case string(sourced[1]) != builtRcl:
		return fmt.Errorf("was built for another distribution, with rcl %s, but rcl %s is sourced", builtRcl, sourced[1])
	}
	return nil
}

func readStamp(library string) ([]string, error) {
	file, err := elf.Open(library)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if section := file.Section(stampSection); section != nil {
		text, _ := section.Data() // what cannot be read does not match
		if stamp := stampPattern.FindStringSubmatch(string(text)); stamp != nil {
			return stamp, nil
		}
	}
	return nil, errors.New("it does not say what it was built for")
}
