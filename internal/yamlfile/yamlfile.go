// Package yamlfile parses YAML that people have typed, and explains their mistakes.
package yamlfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// MaxSize is the most bytes that a file may have, with its aliases written out.
const MaxSize = 1 << 20

// Parse returns the top of the one document that a text holds.
func Parse(text string) (*yaml.Node, error) {
	// Text that is pasted from a web page has spaces that YAML does not know.
	text = strings.ReplaceAll(text, "\u00a0", " ")
	var top *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			break
		}
		switch {
		case err != nil:
			return nil, explainSyntax(err, text)
		case len(document.Content) == 0 || document.Content[0].Tag == "!!null":
		case top != nil:
			return nil, fmt.Errorf("line %d: a second document begins here, but a file holds only one", document.Line)
		default:
			top = document.Content[0]
		}
	}
	if top == nil {
		return nil, errors.New("the file is empty")
	}
	if expandsTooFar(top) {
		return nil, fmt.Errorf("with its aliases written out, the file would be over the limit of %d MiB", MaxSize>>20)
	}
	return top, nil
}

// expandsTooFar reports whether aliases make a document larger than any file without them
// could be. It stops counting there, so it is quick even if an alias holds itself.
func expandsTooFar(top *yaml.Node) bool {
	const limit = 3 * MaxSize // A byte of a file makes at most two nodes, or three bytes of UTF-8.
	size := 0
	for waiting := []*yaml.Node{top}; len(waiting) > 0 && size <= limit; {
		y := waiting[len(waiting)-1]
		if y.Kind == yaml.AliasNode {
			y = y.Alias
		}
		waiting, size = append(waiting[:len(waiting)-1], y.Content...), size+len(y.Value)+len(y.Content)
	}
	return size > limit
}

// commonMistakes are the usual causes of bad syntax, by a pattern for the line that has one.
var commonMistakes = []struct {
	line   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^ *\t\s*[^\s#]`), "indent with spaces, not tabs"},
	{regexp.MustCompile(`^\s*\w+(:[^\s]|\s*=)`), "write a colon and a space after a key"},
	{regexp.MustCompile(`^[^#]*"[^"]*\\`), "write a path with / or without double quotes"},
	{regexp.MustCompile(`^title: [^"'#]*: `), "put a title that has a colon in quotes"},
}

// explainSyntax adds a likely cause to the parser's error, which seldom names one.
func explainSyntax(err error, text string) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	// The parser gives no number to the first line, so see if it gives one when that is the second.
	if !strings.HasPrefix(message, "line ") {
		if lower := yaml.Unmarshal([]byte("\n"+text), new(yaml.Node)); lower != nil && strings.HasPrefix(lower.Error(), "yaml: line ") {
			message = "line 1: " + message
		}
	}
	for i, line := range strings.Split(text, "\n") {
		for _, mistake := range commonMistakes {
			if mistake.line.MatchString(line) {
				return fmt.Errorf("%s (on line %d, %s)", message, i+1, mistake.advice)
			}
		}
	}
	return errors.New(message)
}
