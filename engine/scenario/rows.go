package scenario

import (
	"encoding/csv"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"gridrover/engine/edit"
)

const digits = "0123456789"

// row is a line of a list of customers. Its last cell is not empty.
type row struct {
	line  int
	cells []string
	// unclosedQuote is set if a quoted cell runs on over lines that hold customers.
	unclosedQuote bool
}

// splitRows returns the rows that are neither blank nor comments.
func splitRows(text string, separator rune) []row {
	lines := strings.Split(text, "\n")
	// One line of numbers with only spaces between shows that tabs are mere space too.
	untab := separator == ' ' && slices.ContainsFunc(lines, func(line string) bool {
		_, _, paired := row{cells: strings.Fields(line)}.pair()
		return paired && !strings.Contains(line, "\t")
	})
	for i, line := range lines {
		if untab {
			line = strings.ReplaceAll(line, "\t", " ")
		}
		lines[i] = uncomment(line, separator)
	}
	reader := csv.NewReader(strings.NewReader(strings.Join(lines, "\n")))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	var rows []row
	// With lazy quotes and any number of fields, the only error is the end.
	for cells, err := reader.Read(); err == nil; cells, err = reader.Read() {
		var r row
		for _, cell := range cells {
			r.unclosedQuote = r.unclosedQuote || slices.ContainsFunc(strings.Split(cell, "\n")[1:], holdsPoint)
			// In the header "x (m) y (m)" the units are no columns.
			cell = strings.TrimSpace(cell)
			if separator == ' ' && (cell == "(m)" || cell == "[m]") {
				continue
			}
			r.cells = append(r.cells, cell)
		}
		for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
			r.cells = r.cells[:len(r.cells)-1]
		}
		if len(r.cells) > 0 {
			r.line, _ = reader.FieldPos(0)
			rows = append(rows, r)
		}
	}
	return rows
}

// spreadsheetError matches what follows the # in a cell such as #DIV/0!, #N/A or ####, with more cells after it.
var spreadsheetError = regexp.MustCompile(`^([\p{Lu}/0]+[!?]|N/[ADBV]|NV|#+)[,;\t].*\d`)

// uncomment empties a line that begins with #, unless it is a header, such as
// "# y,x" or "#,x,y". Then it drops just the #.
func uncomment(line string, separator rune) string {
	rest, isComment := strings.CutPrefix(strings.TrimLeft(line, " "), "#")
	if !isComment || spreadsheetError.MatchString(rest) {
		return line
	}
	r := row{cells: strings.FieldsFunc(rest, func(c rune) bool { return c == separator })}
	if r.isHeader() && !slices.ContainsFunc(r.cells, func(cell string) bool { return !names(cell, knownWords) }) {
		return rest
	}
	return ""
}

func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// filled returns the cells that are not empty.
func (r row) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

// numbers returns the places of the cells that hold numbers.
func (r row) numbers() (places []int) {
	for i, cell := range r.cells {
		if _, ok := parseCoordinate(cell); ok {
			places = append(places, i)
		}
	}
	return places
}

// pair returns the places of the first two numbers that stand side by side.
func (r row) pair() (x, y int, ok bool) {
	numbers := r.numbers()
	for i := 1; i < len(numbers); i++ {
		if numbers[i] == numbers[i-1]+1 {
			return numbers[i-1], numbers[i], true
		}
	}
	return 0, 0, false
}

// unlabelled reads a row that holds just two numbers, side by side. The rest of it is the name.
func (r row) unlabelled() (c edit.AddCustomer, err error) {
	r.cells = r.filled()
	if n := len(r.numbers()); n > 2 {
		return c, fmt.Errorf("there are %d numbers, so x and y are unclear: name the columns in a header, and with decimal commas separate them by semicolons", n)
	}
	x, y, ok := r.pair()
	if !ok {
		return c, fmt.Errorf("expected two numbers, x and y, in %.60q", strings.Join(r.cells, " "))
	}
	c.At.X, _ = parseCoordinate(r.cells[x])
	c.At.Y, _ = parseCoordinate(r.cells[y])
	c.Name = strings.Join(slices.Delete(r.cells, x, y+1), " ")
	return c, nil
}

// holdsPoint reports whether a line would be a customer under some separator.
func holdsPoint(line string) bool {
	for _, separator := range [...]string{"\t", ";", ","} {
		cells := strings.Split(line, separator)
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if _, _, ok := (row{cells: cells}).pair(); ok {
			return true
		}
	}
	// Later in a line of words, two numbers may be a date.
	x, _, ok := row{cells: strings.Fields(line)}.pair()
	return ok && x == 0
}

// parseCoordinate reads a number with a decimal point or a decimal comma.
func parseCoordinate(text string) (float64, bool) {
	if strings.HasPrefix(text, ",") || strings.HasSuffix(text, ",") {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.ReplaceAll(text, ",", "."), "−", "-"), 64)
	return x, err == nil && math.Abs(x) <= maxCoordinate
}

// startsWithDigit reports whether a cell begins as a number does, whatever follows.
func startsWithDigit(cell string) bool {
	return strings.IndexAny(strings.TrimLeft(cell, "(+-−."), digits) == 0
}

// isNotFinite reports whether a cell is what a program writes for a number that it lacks.
func isNotFinite(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && (math.IsNaN(x) || math.IsInf(x, 0))
}

// tidyName puts a name on one line, with each accent joined to its letter so that it can be drawn.
func tidyName(name string) string {
	words := strings.FieldsFunc(name, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
	return norm.NFC.String(strings.Join(words, " "))
}
