package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gridrover/engine/edit"
	"gridrover/internal/textfile"
	"gridrover/planning/tour"
)

// readCustomerFile reads a list of customers, as a spreadsheet or an editor saves one.
func readCustomerFile(path string) ([]edit.AddCustomer, error) {
	customers, err := textfile.Parse(path, maxFile, parseCustomers)
	if err != nil {
		return nil, err
	}
	if len(customers) > tour.MaxStops {
		return nil, fmt.Errorf("%s: %d customers are over the limit of %d", path, len(customers), tour.MaxStops)
	}
	return customers, nil
}

// parseCustomers tries each separator, and takes the first that explains the
// whole file. Commas come late, as they may be decimal ones. If none does, the
// error is from the one that got furthest.
func parseCustomers(text string) ([]edit.AddCustomer, error) {
	fault, bestProgress := errors.New("no customers: write x,y or x,y,name on each line"), -1
	for _, separator := range "\t;, " {
		if !strings.ContainsRune(text, separator) {
			continue
		}
		t := table{separator: separator}
		err := t.read(text)
		if err == nil && len(t.customers) > 0 {
			return t.customers, nil
		}
		if err != nil && t.progress() > bestProgress {
			fault, bestProgress = err, t.progress()
		}
	}
	return nil, fault
}

// table is one reading of a list of customers.
type table struct {
	separator rune
	// header is nil if the columns have no names.
	header    *columns
	customers []edit.AddCustomer
}

// progress rates how far a reading got. A header shows that the separator is right.
func (t *table) progress() int {
	const headerScore = 2 // customers
	if t.header != nil {
		return len(t.customers) + headerScore
	}
	return len(t.customers)
}

// read takes in the customers up to the first fault.
func (t *table) read(text string) error {
	rows, err := t.skipHeading(splitRows(text, t.separator))
	if err != nil {
		return err
	}
	for _, r := range rows {
		c, err := t.customer(r)
		if err != nil {
			return fmt.Errorf("line %d: %w", r.line, err)
		}
		t.customers = append(t.customers, c)
	}
	return nil
}

// skipHeading reads the title and the header, if there are any, and returns the rows below them.
func (t *table) skipHeading(rows []row) ([]row, error) {
	at := slices.IndexFunc(rows, row.isHeader)
	if at < 0 {
		for len(rows) > 0 && t.isTitle(rows[0]) {
			rows = rows[1:]
		}
		return rows, nil
	}
	t.header = new(columns)
	if err := t.header.read(rows[at]); err != nil {
		return nil, fmt.Errorf("line %d: %w", rows[at].line, err)
	}
	if i := slices.IndexFunc(rows[:at], func(r row) bool { return holdsPoint(t.join(r)) }); i >= 0 {
		return nil, fmt.Errorf("line %d: this looks like a customer, but the header is below it, on line %d", rows[i].line, rows[at].line)
	}
	return rows[at+1:], nil
}

// isTitle reports whether a row at the top is words, and cannot be a customer gone wrong.
func (t *table) isTitle(r row) bool {
	switch {
	case holdsPoint(t.join(r)):
		return false
	case t.separator == ' ':
		// There may be a date in it.
		_, _, paired := r.pair()
		return !paired && !startsWithDigit(r.cells[0])
	default:
		return len(r.cells) == 1 && len(r.numbers()) == 0 || !slices.ContainsFunc(r.cells, startsWithDigit) && !slices.ContainsFunc(r.cells, isNotFinite)
	}
}

func (t *table) join(r row) string { return strings.Join(r.cells, string(t.separator)) }

func (t *table) customer(r row) (c edit.AddCustomer, err error) {
	switch {
	case r.unclosedQuote:
		return c, errors.New("a quotation mark is not closed")
	case t.header == nil:
		c, err = r.unlabelled()
	case t.separator == ' ':
		c, err = t.header.customer(t.header.gatherName(r))
	default:
		c, err = t.header.customer(r)
		// Columns that are lined up by eye have more tabs in some rows than in others.
		if closed := t.header.closeUp(r); err != nil && t.separator == '\t' && closed.cells != nil {
			c, err = t.header.customer(closed)
		}
	}
	if err == nil && t.separator == ' ' && strings.ContainsAny(c.Name, ",;") && strings.ContainsAny(c.Name, digits) {
		err = errors.New("the separators are mixed")
	}
	c.Name = tidyName(c.Name)
	return c, err
}
