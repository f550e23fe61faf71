package main

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/term"

	"quarry/strategy"
)

// A progressLine shows how far a solve has come: in place on a terminal, and ever more rarely in a log.
type progressLine struct {
	console  *console
	terminal bool
	next     float64 // seconds
}

func newProgressLine(c *console) *progressLine {
	file, isFile := c.stderr.(*os.File)
	return &progressLine{console: c, terminal: isFile && term.IsTerminal(int(file.Fd()))}
}

func (l *progressLine) show(p strategy.Progress) {
	shown := outward(strategy.Bounds{Lower: p.Lower, Upper: p.Upper})
	text := fmt.Sprintf("%7.1f s  lower %.4f  upper %.4f  gap %.4f  %d trials", p.Seconds, shown.Lower, shown.Upper, p.Upper-p.Lower, p.Trials)
	l.say(p.Seconds, text)
}

func (l *progressLine) say(seconds float64, text string) {
	if l.terminal {
		l.console.notef("\r%s\x1b[K", text)
	} else if seconds >= l.next {
		const rarest = 30 // seconds
		l.next = seconds + min(seconds, rarest)
		l.console.notef("%s\n", text)
	}
}

func (l *progressLine) clear() {
	if l.terminal {
		l.console.notef("\r\x1b[K")
	}
}

// outward rounds bounds to four decimals, so that what is printed still holds the value.
func outward(b strategy.Bounds) strategy.Bounds {
	const scale = 1e4
	return strategy.Bounds{Lower: math.Floor(b.Lower*scale)/scale + 0, Upper: math.Ceil(b.Upper*scale)/scale + 0}
}

func interval(b strategy.Bounds) string {
	b = outward(b)
	return fmt.Sprintf("[%.4f, %.4f]", b.Lower, b.Upper)
}
