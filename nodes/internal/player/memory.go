package player

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"io/fs"
	"os"

	"quarry/msgs"
)

// A Memory outlives a strategy node's process. Load returns nothing if nothing was saved.
type Memory interface {
	Load() ([]byte, error)
	Save([]byte) error
}

// A File is a [Memory] at a path. Only its owner can read it, for it holds the secret move.
type File string

// Load implements [Memory].
func (f File) Load() ([]byte, error) {
	data, err := os.ReadFile(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

// Save implements [Memory]. A kill at any moment leaves the old content or the new.
func (f File) Save(data []byte) error {
	draft := string(f) + ".new"
	if err := os.WriteFile(draft, data, 0o600); err != nil {
		return err
	}
	return os.Rename(draft, string(f))
}

const memoryMark = "quarry memory 1\n"

// IsMemory reports whether data is empty or was saved by a strategy node, and so may be overwritten.
func IsMemory(data []byte) bool { return len(data) == 0 || bytes.HasPrefix(data, []byte(memoryMark)) }

type checkpoint struct {
	Node, Plan string
	Decision   msgs.Decision
	Resolver   []byte
	Percept    int
}

// memorise saves the belief, the promise and the drawn move, before anyone hears that there is one.
func (s *side) memorise() {
	if s.cfg.Memory == nil || s.decision.Game == 0 {
		return
	}
	var body bytes.Buffer
	resolver, err := s.resolver.MarshalBinary()
	if err == nil {
		err = gob.NewEncoder(&body).Encode(checkpoint{s.pulse.Node, s.setup.Plan, s.decision, resolver, s.decidedOn})
	}
	if err == nil {
		sum := sha256.Sum256(body.Bytes())
		err = s.cfg.Memory.Save(bytes.Join([][]byte{[]byte(memoryMark), sum[:], body.Bytes()}, nil))
	}
	if err != nil {
		s.log.Warnf("cannot save the memory, so a restart would restart the guarantee: %v", err)
	}
}

func (s *side) recall() {
	if s.cfg.Memory == nil {
		return
	}
	data, err := s.cfg.Memory.Load()
	if err == nil && len(data) > 0 {
		err = s.restore(bytes.TrimPrefix(data, []byte(memoryMark)))
	}
	if err != nil {
		s.log.Warnf("starting without the memory: %v", err)
	}
}

func (s *side) restore(data []byte) error {
	if len(data) < sha256.Size || sha256.Sum256(data[sha256.Size:]) != [sha256.Size]byte(data) {
		return errors.New("it is damaged")
	}
	var r checkpoint
	if err := gob.NewDecoder(bytes.NewReader(data[sha256.Size:])).Decode(&r); err != nil {
		return err
	}
	if r.Node != s.pulse.Node || r.Plan != s.setup.Plan {
		return errors.New("it is of another node or another plan")
	}
	if err := s.resolver.UnmarshalBinary(r.Resolver); err != nil {
		return err
	}
	s.decision, s.decidedOn = r.Decision, r.Percept
	s.log.Infof("remembering episode %d, stage %d", r.Decision.Episode, r.Decision.Stage)
	return nil
}
