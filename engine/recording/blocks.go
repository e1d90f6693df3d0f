// Package recording writes a run to a file as it happens, and plays it back.
//
// A recording holds what was shown, not a recipe for it, so it opens the same on
// any machine and with any later algorithms. It also holds what the robot sensed
// and was told, so that a pilot can be run on it again.
//
// The file is a line that gives its version, and then blocks: each a length, as a
// varint, and that many bytes of Zstandard. Unpacked, a block is whole frames. A
// frame is a line for each part of the run that has changed, "name JSON", and last
// a line for its tick. A frame whose tick is not the next one starts a branch.
package recording

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zstd"
)

const (
	// Extension is the usual one for a recording.
	Extension = ".grr"

	magic = "gridrover recording "
	// version is the one that is written, and oldestVersion the first that is read. Version 2
	// added the ages of scans, and hazards. A reader of version 1 would replay those wrongly.
	version, oldestVersion = 2, 1
	// maxBlockSize bounds a block, packed or not, and maxFileSize the whole. Both are in bytes.
	maxBlockSize = 256 << 20
	maxFileSize  = 4 << 30
	// maxExpansion is how many times its size a file may unpack to, beyond one largest block.
	maxExpansion = 400
)

// Is reports whether a file begins as a recording does, or else is named as one.
func Is(path string) bool {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			head := make([]byte, len(magic))
			if _, err := io.ReadFull(file, head); err == nil && string(head) == magic {
				return true
			}
		}
	}
	return strings.HasSuffix(strings.ToLower(path), Extension)
}

// Options that are constant cannot fail, and neither of these starts a goroutine.
var (
	packer, _   = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<20))
	unpacker, _ = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxBlockSize))
)

func pack(text []byte) []byte {
	packed := packer.EncodeAll(text, nil)
	return append(binary.AppendUvarint(nil, uint64(len(packed))), packed...)
}

func unpack(block []byte) ([]byte, error) { return unpacker.DecodeAll(block, nil) }

// readBlocks returns the blocks of a file, still packed, and whether the last was cut short.
func readBlocks(r io.Reader) (blocks [][]byte, truncated bool, err error) {
	in := bufio.NewReader(io.LimitReader(r, maxFileSize))
	head, _ := in.ReadSlice('\n')
	number, ok := strings.CutPrefix(string(head), magic)
	found, err := strconv.Atoi(strings.TrimSpace(number))
	switch {
	case !ok || err != nil:
		return nil, false, errors.New("this is not a gridrover recording")
	case found < oldestVersion || found > version:
		return nil, false, fmt.Errorf("this gridrover reads recordings of versions %d to %d, not %d", oldestVersion, version, found)
	}
	for {
		size, err := binary.ReadUvarint(in)
		if errors.Is(err, io.EOF) {
			return blocks, false, nil
		}
		if err != nil || size == 0 || size > maxBlockSize {
			return blocks, true, nil //nolint:nilerr // A length that cannot be read means that the file is cut short.
		}
		// Read, not allocated, so that a false length costs no memory.
		block, err := io.ReadAll(io.LimitReader(in, int64(size)))
		if err != nil || uint64(len(block)) < size {
			return blocks, true, err
		}
		blocks = append(blocks, block)
	}
}
