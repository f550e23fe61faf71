package planfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"unsafe"

	"quarry/game"
	"quarry/internal/planarchive"
)

// A decoder reads what an encoder wrote. It keeps the first error and returns zeros from then on.
type decoder struct {
	rest    []byte
	version int
	room    int // how many more bytes of memory the lists may take
	err     error
}

func (d *decoder) fail(cause string) {
	if d.err == nil {
		d.err = errors.New(cause)
	}
	d.rest = nil
}

func (d *decoder) whole() int {
	n, size := binary.Varint(d.rest)
	if size <= 0 {
		d.fail("it ends too soon")
		return 0
	}
	d.rest = d.rest[size:]
	return int(n)
}

// change reads a number of a list. The first format wrote it in full.
func (d *decoder) change(before *int) int {
	if d.version == 1 {
		return d.whole()
	}
	*before += d.whole()
	return *before
}

// take returns the next few bytes, or as many zeros.
func (d *decoder) take(count int) []byte {
	if len(d.rest) < count {
		d.fail("it ends too soon")
		return make([]byte, count)
	}
	taken := d.rest[:count]
	d.rest = d.rest[count:]
	return taken
}

func (d *decoder) real() (x float64) {
	head, size := uint64(wholeDouble), 0
	if d.version > 1 {
		if head, size = binary.Uvarint(d.rest); size <= 0 {
			d.fail("it ends too soon")
			return 0
		}
	}
	d.rest = d.rest[size:]
	switch form := head & (1<<formBits - 1); form {
	case halfDouble:
		x = math.Float64frombits(uint64(binary.LittleEndian.Uint32(d.take(4))) << 32)
	case wholeDouble:
		x = math.Float64frombits(binary.LittleEndian.Uint64(d.take(8)))
	default:
		x = float64(head>>formBits) / stepsPerUnit[form]
	}
	if !(x >= 0 && x <= math.MaxFloat64) {
		d.fail("it holds a weight or a value that is negative or not finite")
	}
	return x
}

func (d *decoder) flag() bool { return d.whole() != 0 }

// reserve counts bytes that reading or playing the plan will take, before they are taken.
func (d *decoder) reserve(bytes int) {
	if d.room -= bytes; d.room < 0 {
		d.fail(fmt.Sprintf("it would take more than %d times the file's size in memory", planarchive.MostSwelling))
	}
}

func getSlice[T any](d *decoder, get func() T) []T {
	var item T
	return getItems(d, int(unsafe.Sizeof(item)), get)
}

func getItems[T any](d *decoder, bytesEach int, get func() T) []T {
	n := d.whole()
	if n < 0 || n > len(d.rest) {
		d.fail("a list is longer than the file")
	}
	if d.reserve(n * bytesEach); n == 0 || d.err != nil {
		return nil
	}
	items := make([]T, 0, n)
	for len(items) < n && d.err == nil {
		items = append(items, get())
	}
	return items
}

func (d *decoder) wholes() []int {
	before := 0
	return getSlice(d, func() int { return d.change(&before) })
}

func (d *decoder) shares() []Share {
	var before Share
	return getSlice(d, func() Share { return Share{d.change(&before.Link), d.change(&before.Entry), d.real()} })
}

func (d *decoder) links() []Link {
	var before Link
	return getSlice(d, func() Link {
		action, agent := d.change(&before.Action), game.AgentState{Local: d.whole(), Percept: d.change(&before.Observation.Agent.Percept)}
		return Link{action, game.Observation{Agent: agent, Signal: d.whole()}, d.change(&before.Target)}
	})
}

func (d *decoder) replies() []Reply {
	place := 0
	return getSlice(d, func() Reply { return Reply{int32(d.change(&place)), int32(d.whole()), d.real()} })
}

func (d *decoder) state() *State {
	return &State{d.whole(), d.whole(), d.whole(), d.whole(), d.flag(), d.real(), getSlice(d, d.real)}
}

func (d *decoder) block() *Block {
	return &Block{d.wholes(), d.wholes(), d.links()}
}

func (d *decoder) alpha() *Alpha {
	return &Alpha{d.whole(), d.flag(), getSlice(d, d.real), getSlice(d, func() Move { return Move{d.whole(), d.real()} }), d.shares()}
}

func (d *decoder) point() *Point {
	return &Point{d.whole(), d.flag(), d.real(), d.replies(), d.shares()}
}

// A start is where an item begins in the encoded bounds.
type start struct{ chunk, offset uint32 }

// readFrom makes the plan's lists decode their items on demand.
func (p *Plan) readFrom(b *Builder) {
	version := p.Manifest.Version
	p.States, p.Blocks = onDemand(b.states, version, (*decoder).state), onDemand(b.blocks, version, (*decoder).block)
	p.Alphas, p.Points = onDemand(b.alphas, version, (*decoder).alpha), onDemand(b.points, version, (*decoder).point)
}

func onDemand[T any](s section, version int, get func(*decoder) *T) List[T] {
	chunks, starts := s.chunks, s.starts
	return List[T]{Len: len(starts), At: func(i int) *T {
		return get(&decoder{rest: chunks[starts[i].chunk][starts[i].offset:], version: version, room: math.MaxInt})
	}}
}

func (p *Plan) decodeBounds(data []byte, room int) error {
	const stateBytes, recordBytes, weightBytes = 64, 512, 8
	d := &decoder{rest: data, version: p.Manifest.Version, room: room}
	p.encoded = [][]byte{data}
	list := func(bytesEach int, skip func()) section {
		return section{chunks: p.encoded, starts: getItems(d, bytesEach, func() start {
			at := start{offset: uint32(len(data) - len(d.rest))}
			skip()
			return at
		})}
	}
	var owners entryBlocks
	var widths []int
	p.readFrom(&Builder{
		states: list(stateBytes, func() { d.state() }),
		blocks: list(recordBytes, func() { widths = append(widths, len(d.block().States)) }),
		alphas: list(recordBytes, func() { owners.alphas = append(owners.alphas, d.alpha().Block) }),
		points: list(recordBytes, func() { owners.points = append(owners.points, d.point().Block) }),
	})
	for _, block := range owners.points {
		if below(block, len(widths)) {
			d.reserve(weightBytes * widths[block]) // a belief is laid out over its whole block
		}
	}
	p.Roots = getSlice(d, func() Root { return Root{d.whole(), d.whole(), d.shares()} })
	if len(d.rest) > 0 {
		d.fail("it goes on past its end")
	}
	if d.err != nil {
		return d.err
	}
	return p.checkReferences(owners)
}
