package nodes

import (
	"io"
	"os"
	"strings"
	"testing"
)

func TestAGuardThatDoesNotReadNeverBlocksItsDriver(t *testing.T) {
	const line, times = "1234567890", 200_000 // far more than a pipe holds
	theirs, ours, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = theirs.Close() }()
	guard := guardProcess{pipe: ours}
	for range times {
		guard.tell(line)
	}
	_ = ours.Close()
	kept, _ := io.ReadAll(theirs)
	if n := strings.Count(string(kept), line+"\n"); n == 0 || n == times || n*len(line+"\n") != len(kept) {
		t.Errorf("the pipe held %d whole lines in %d bytes", n, len(kept))
	}
}
