package wire

import (
	"testing"
	"time"
)

func TestLink(t *testing.T) {
	link := Link{Timeout: 300 * time.Millisecond}
	if got := link.Trouble(0, "x"); got != "waiting for the node x" {
		t.Errorf("at first: %q", got)
	}
	const lost, twins = "lost the node x", "two nodes act as x: stop one"
	for _, step := range []struct {
		what              string
		ms                time.Duration
		session, sequence uint64
		news              bool
		trouble           string
	}{
		{"the first", 0, 1, 5, true, ""},
		{"a repeat", 10, 1, 5, false, ""},
		{"after a gap", 20, 1, 9, true, ""},
		{"overtaken", 30, 1, 7, false, ""},
		{"a repeat keeps nothing alive", 400, 1, 9, false, lost},
		{"a restart", 410, 2, 1, true, ""},
		{"a straggler from before it", 420, 1, 8, false, ""},
		{"a rival", 430, 3, 1, false, twins},
		{"the rival has gone", 731, 2, 2, true, ""},
		{"a straggler revives nothing", 2000, 1, 9, false, lost},
		{"a sender that does not count", 2010, 0, 0, true, ""},
		{"and again", 2020, 0, 0, true, ""},
	} {
		now := step.ms * time.Millisecond
		if news, trouble := link.Accept(now, step.session, step.sequence), link.Trouble(now, "x"); news != step.news || trouble != step.trouble {
			t.Errorf("%s: news is %v, and the trouble %q", step.what, news, trouble)
		}
	}
}

// The referee's stage may stay as it is for as long as its reader does not answer.
func TestASenderThatCountsOnlyChangesIsFollowedOnceTheOneBeforeIsSilent(t *testing.T) {
	l := Link{Timeout: time.Second, CountsChanges: true}
	l.Accept(0, 1, 5)
	if l.Accept(time.Second/2, 2, 1) || !l.Accept(2*time.Second, 2, 1) || !l.Accept(3*time.Second, 2, 1) || l.Accept(3*time.Second, 1, 4) {
		t.Errorf("the link is %+v", l)
	}
}
