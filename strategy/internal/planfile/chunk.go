package planfile

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"hash/crc32"
	"io"
	"slices"
	"sync"
)

// Smaller bounds are not worth the time that packing takes.
const packedAbove = 24 << 20

// A chunk is a piece of bounds.bin. A solve holds a large plan packed, since it only writes it.
type chunk struct {
	size   int
	packed []byte        // nil, or deflate's blocks, none of them final, so that one chunk's may follow another's
	held   func() []byte // the content, which then stays in memory
}

func plain(content []byte) *chunk {
	return &chunk{size: len(content), held: func() []byte { return content }}
}

// WriteTo writes the content, and does not keep it.
func (c *chunk) WriteTo(out io.Writer) (int64, error) {
	if c.packed == nil {
		n, err := out.Write(c.held())
		return int64(n), err
	}
	return io.CopyN(out, flate.NewReader(bytes.NewReader(c.packed)), int64(c.size))
}

// A packer makes the chunks of one plan.
type packer struct {
	size   int // so far
	writer *flate.Writer
	buffer bytes.Buffer
}

// keep returns a copy of content.
func (p *packer) keep(content []byte) *chunk {
	if p.size += len(content); p.size <= packedAbove {
		return plain(slices.Clone(content))
	}
	c := &chunk{size: len(content), packed: slices.Clone(p.pack(content))}
	c.held = sync.OnceValue(func() []byte {
		unpacked := bytes.NewBuffer(make([]byte, 0, c.size+bytes.MinRead))
		_, _ = c.WriteTo(unpacked) // it was packed here
		return unpacked.Bytes()
	})
	return c
}

// pack returns bytes that hold until the next call. Writes to memory cannot fail.
func (p *packer) pack(content []byte) []byte {
	if p.writer == nil {
		p.writer, _ = flate.NewWriter(nil, flate.BestSpeed)
	}
	p.buffer.Reset()
	p.writer.Reset(&p.buffer)
	_, _ = p.writer.Write(content)
	_ = p.writer.Flush()
	return p.buffer.Bytes()
}

// addMember writes chunks as one member of an archive, which is packed if it is large.
func addMember(archive *zip.Writer, name string, chunks ...*chunk) error {
	const firstDOSDate, deflateVersion = 1<<5 | 1, 20
	header := &zip.FileHeader{Name: name, ReaderVersion: deflateVersion, ModifiedDate: firstDOSDate} //nolint:staticcheck // Modified would add a time zone
	sum := crc32.NewIEEE()
	for _, c := range chunks {
		size, err := c.WriteTo(sum)
		if err != nil {
			return err
		}
		header.UncompressedSize64 += uint64(size)
	}
	var pieces [][]byte
	if name == boundsName && header.UncompressedSize64 > packedAbove {
		header.Method, pieces = zip.Deflate, packAll(chunks)
	} else {
		for _, c := range chunks {
			pieces = append(pieces, c.held())
		}
	}
	header.CRC32 = sum.Sum32()
	for _, piece := range pieces {
		header.CompressedSize64 += uint64(len(piece))
	}
	member, err := archive.CreateRaw(header)
	for i := 0; err == nil && i < len(pieces); i++ {
		_, err = member.Write(pieces[i])
	}
	return err
}

// packAll returns one stream of deflate, in pieces.
func packAll(chunks []*chunk) (pieces [][]byte) {
	var p packer
	for _, c := range chunks {
		if c.packed != nil {
			pieces = append(pieces, c.packed)
		} else {
			pieces = append(pieces, slices.Clone(p.pack(c.held())))
		}
	}
	emptyFinalBlock := []byte{3, 0}
	return append(pieces, emptyFinalBlock)
}
