// Package textfile reads small text files however an editor or a spreadsheet saved them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"gridrover/internal/oserr"
)

// Read returns the text of a file of at most limit bytes, as Decode does. An
// error does not name the file.
func Read(path string, limit int64) (string, error) {
	data, err := readAtMost(path, limit+1)
	if err != nil {
		return "", oserr.Cause(err)
	}
	if int64(len(data)) > limit {
		return "", fmt.Errorf("the file is over the limit of %g MiB", float64(limit)/(1<<20))
	}
	return Decode(data)
}

// Parse gives parse the text that Read returns. An error names the file.
func Parse[T any](path string, limit int64, parse func(text string) (T, error)) (result T, err error) {
	text, err := Read(path, limit)
	if err == nil {
		result, err = parse(text)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return result, err
}

func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

// Decode returns text as UTF-8 with no byte-order mark and with "\n" ending each
// line. It reads UTF-8 and UTF-16, and takes anything else for Windows-1252,
// but refuses a mixture.
func Decode(data []byte) (string, error) {
	for _, kind := range lookalikes {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return "", fmt.Errorf("this is not a text file but %s", kind.advice)
		}
	}
	coding := encodingOf(data)
	if line, mixed := mixedAt(data); mixed && coding == charmap.Windows1252 {
		return "", fmt.Errorf("line %d: this is not UTF-8, though other text in the file is: save it all as UTF-8", line)
	}
	decoded, err := coding.NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", errors.New("this is not a text file")
	}
	text := strings.TrimRight(string(decoded), "\x1a") // DOS ends a file with Ctrl-Z.
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(text), nil
}

// mixedAt returns the first line that is not UTF-8, and whether any line clearly is.
func mixedAt(data []byte) (first int, mixed bool) {
	for i, line := range bytes.Split(data, []byte("\n")) {
		valid := utf8.Valid(line)
		if !valid && first == 0 {
			first = i + 1
		}
		mixed = mixed || valid && utf8.RuneCount(line) < len(line)
	}
	return first, mixed && first > 0
}

// lookalikes are the files that people save in place of text, by their first bytes.
var lookalikes = []struct{ magic, advice string }{
	{"PK\x03\x04", "a workbook, a document or a zip archive: save it as CSV or plain text"},
	{"\xd0\xcf\x11\xe0", "a workbook or a document: save it as CSV or plain text"},
	{`{\rtf`, "rich text: save it as plain text"},
	{"\x1f\x8b", "a gzip archive: unpack it first"},
}

func encodingOf(data []byte) encoding.Encoding {
	// With no mark, UTF-16 shows itself by the zero half of its first character.
	switch two := string(data[:min(len(data), 2)]); {
	case two == "\xff\xfe" || len(two) == 2 && two[0] != 0 && two[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case two == "\xfe\xff" || len(two) == 2 && two[0] == 0 && two[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return encoding.Nop
	default:
		return charmap.Windows1252
	}
}
