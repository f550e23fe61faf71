package ros

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"quarry/internal/ros/interfaces"
)

// rosoutQoS lets a tool that starts late read what was logged lately.
var rosoutQoS = QoS{TransientLocal: true, Depth: 100}

var levelNames = map[uint8]string{
	interfaces.LogDebug: "DEBUG", interfaces.LogInfo: "INFO", interfaces.LogWarn: "WARN", interfaces.LogError: "ERROR", interfaces.LogFatal: "FATAL",
}

// logLevel is one --log-level.
type logLevel struct {
	logger string // "" for all
	level  uint8
}

func (a *Args) addLogLevel(rule string) error {
	name, wanted, named := strings.Cut(rule, ":=")
	if !named {
		name, wanted = "", rule
	}
	if strings.EqualFold(wanted, "unset") { // the logger goes back to its parent's level
		a.logLevels = slices.DeleteFunc(a.logLevels, func(l logLevel) bool { return l.logger == name })
		return nil
	}
	for level, levelName := range levelNames {
		if strings.EqualFold(wanted, levelName) {
			a.logLevels = append(a.logLevels, logLevel{name, level})
			return nil
		}
	}
	return errors.New("the levels are debug, info, warn, error and fatal")
}

type logger struct {
	name      string
	threshold uint8
	rosout    atomic.Pointer[Publisher[interfaces.Log]] // nil if disabled, or not yet open

	mu     sync.Mutex
	stderr io.Writer
}

func (l *logger) configure(config Config, id identity) {
	l.name, l.threshold = strings.Join(parts(id.String()), "."), interfaces.LogInfo
	l.stderr = cmp.Or[io.Writer](config.Stderr, os.Stderr)
	if config.Args.quietStderr {
		l.stderr = io.Discard
	}
	// Loggers nest by dots, and the rule that names ours most closely wins.
	closest := 0
	for _, rule := range config.Args.logLevels {
		if len(rule.logger) >= closest && (rule.logger == "" || strings.HasPrefix(l.name+".", rule.logger+".")) {
			l.threshold, closest = rule.level, len(rule.logger)
		}
	}
}

func (n *Node) openRosout() error {
	if n.args.quietRosout {
		return nil
	}
	rosout, err := Advertise[interfaces.Log](n, "/rosout", rosoutQoS)
	n.logger.rosout.Store(rosout)
	return err
}

// Debugf logs what is shown only under --log-level debug.
func (n *Node) Debugf(format string, args ...any) {
	n.logger.logf(interfaces.LogDebug, format, args...)
}

// Infof logs the normal course of things, to standard error and /rosout.
func (n *Node) Infof(format string, args ...any) { n.logger.logf(interfaces.LogInfo, format, args...) }

// Warnf logs what the user should look at.
func (n *Node) Warnf(format string, args ...any) { n.logger.logf(interfaces.LogWarn, format, args...) }

// Errorf logs what keeps the node from its work.
func (n *Node) Errorf(format string, args ...any) {
	n.logger.logf(interfaces.LogError, format, args...)
}

// logf stamps with the wall clock even under use_sim_time, as ROS does.
func (l *logger) logf(level uint8, format string, args ...any) {
	if level < l.threshold {
		return
	}
	entry := interfaces.Log{Stamp: Stamp(time.Now()), Level: level, Name: l.name, Msg: printable(fmt.Sprintf(format, args...))}
	if rosout := l.rosout.Load(); rosout != nil {
		if pc, file, line, ok := runtime.Caller(2); ok {
			entry.File, entry.Function, entry.Line = file, runtime.FuncForPC(pc).Name(), uint32(line)
		}
		_ = rosout.Publish(&entry) // standard error still has it
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	_, _ = fmt.Fprintf(l.stderr, "[%s] [%d.%09d] [%s]: %s\n", levelNames[level], entry.Stamp.Sec, entry.Stamp.Nanosec, l.name, entry.Msg)
}

// printable mends text that quotes a peer's bytes: CDR has no room for a zero
// in a string, and rclpy fails on what is not UTF-8.
func printable(text string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", "\ufffd"), "\ufffd")
}
