package nodes

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"quarry/internal/geometry"
	"quarry/internal/input/badinput"
	"quarry/internal/input/suggest"
	"quarry/internal/ros"
	"quarry/nodes/internal/locate"
	"quarry/nodes/internal/wire"
)

// parameters are a node's parameters, with their ranges.
type parameters struct {
	ros.Params
	plan    string
	finally []func() error // check and convert what was loaded
	doubt   string         // about a value that is allowed, but hardly meant
}

func parametersOf(node kind) *parameters {
	p := new(parameters)
	ros.Declare(&p.Params, &p.plan, "plan", "The plan file, from `quarry solve`. Every node needs the same.")
	node.declare(p)
	return p
}

func (p *parameters) load(args ros.Args, node string) error {
	var others []string
	for _, newKind := range slices.Concat(slices.Collect(maps.Values(kinds)), slices.Collect(maps.Values(searchKinds))) {
		for _, param := range parametersOf(newKind()).List() {
			others = append(others, param.Name)
		}
	}
	slices.Sort(others)
	if err := p.Load(args, node, slices.Compact(others)...); err != nil {
		return err
	}
	for _, finish := range p.finally {
		if err := finish(); err != nil {
			return badinput.Errorf("%s: %w", node, err)
		}
	}
	return nil
}

func (p *parameters) then(finish func() error) { p.finally = append(p.finally, finish) }

// bounded declares a number with a range.
func bounded[T int | float64](p *parameters, target *T, name string, least, most T, description string) {
	ros.Declare(&p.Params, target, name, description)
	p.then(func() error {
		if *target < least || *target > most {
			return fmt.Errorf("the parameter %s is %v, and must be from %v to %v", name, *target, least, most)
		}
		return nil
	})
}

// seconds declares a duration.
func (p *parameters) seconds(target *time.Duration, name string, least, most float64, description string) {
	value := target.Seconds()
	bounded(p, &value, name, least, most, description)
	p.then(func() error { *target = wire.Seconds(value); return nil })
}

// oneOf declares a word from a list.
func (p *parameters) oneOf(target *string, name string, words []string, description string) {
	ros.Declare(&p.Params, target, name, description)
	p.then(func() error {
		*target = strings.ToLower(*target)
		return checkWord(name, *target, words)
	})
}

func checkWord(parameter, word string, words []string) error {
	if slices.Contains(words, word) {
		return nil
	}
	return fmt.Errorf("the parameter %s cannot be %q; %s", parameter, word, suggest.Hint(word, words))
}

// pose declares a list of x, y and yaw.
func (p *parameters) pose(target *geometry.Pose, name, description string) {
	values := []float64{target.At.X, target.At.Y, target.Yaw}
	ros.Declare(&p.Params, &values, name, description)
	p.then(func() (err error) {
		*target, err = p.poseOf(name, values)
		return err
	})
}

// optionalPose declares a pose that is nil unless it is given.
func (p *parameters) optionalPose(target **geometry.Pose, name, description string) {
	var values []float64
	ros.Declare(&p.Params, &values, name, description)
	p.then(func() error {
		if len(values) == 0 {
			return nil
		}
		pose, err := p.poseOf(name, values)
		*target = &pose
		return err
	})
}

func (p *parameters) poseOf(name string, values []float64) (geometry.Pose, error) {
	const fullTurn = 6.3 // as people round it
	if len(values) != 3 {
		return geometry.Pose{}, fmt.Errorf("the parameter %s takes three numbers, [x, y, yaw], not %d", name, len(values))
	}
	if yaw := values[2]; math.Abs(yaw) > fullTurn && p.doubt == "" {
		p.doubt = fmt.Sprintf("the yaw of %s is %g, which looks like degrees: give it in radians, as %.4f", name, yaw, yaw*math.Pi/180)
	}
	return geometry.Pose{At: geometry.Vec{X: values[0], Y: values[1]}, Yaw: values[2]}, nil
}

// poseError declares a list of a length and an angle, neither above most.
func (p *parameters) poseError(target *locate.Error, name string, most float64, description string) {
	values := []float64{target.Metres, target.Radians}
	ros.Declare(&p.Params, &values, name, description)
	p.then(func() error {
		if len(values) != 2 || slices.Min(values) < 0 || slices.Max(values) >= most {
			return fmt.Errorf("the parameter %s takes two numbers from 0 to under %g, [metres, radians], not %v; a degree is 0.0175 radians", name, most, values)
		}
		*target = locate.Error{Metres: values[0], Radians: values[1]}
		return nil
	})
}

// seed declares the seed of a node's dice.
func (p *parameters) seed(target **uint64, description string) {
	value := -1
	ros.Declare(&p.Params, &value, "seed", description)
	p.then(func() error {
		if value >= 0 {
			seed := uint64(value)
			*target = &seed
		}
		return nil
	})
}
