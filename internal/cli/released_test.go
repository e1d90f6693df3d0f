package cli

import (
	"os"
	"slices"
	"strings"
	"testing"

	"gridrover/param"
	"gridrover/robot"
)

// released returns the lines of a list that scripts/store-api wrote, without its heading.
func released(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile("testdata/released-" + name + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) < 2 {
		t.Fatalf("the list of released %s is empty", name)
	}
	return lines[1:]
}

// releasedButHidden are the released names that no command's help lists, so the stored list lacks them.
var releasedButHidden = []string{
	"gridrover localise --map", "gridrover export --out",
	"gridrover emulate --mission", "gridrover emulate --customer", "gridrover emulate --customers", "gridrover emulate --known-map",
}

func TestEveryReleasedCommandAndFlagExists(t *testing.T) {
	root := newRootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultVersionFlag()
	for _, line := range append(released(t, "flags"), releasedButHidden...) {
		command, names, _ := strings.Cut(line, " --")
		name, shorthand, _ := strings.Cut(names, " -")
		cmd, rest, err := root.Find(strings.Fields(command)[1:])
		if err != nil || len(rest) > 0 {
			t.Errorf("the command %q has gone", command)
			continue
		}
		cmd.InitDefaultHelpFlag()
		if flag := cmd.Flag(name); flag == nil || shorthand != "" && flag.Shorthand != shorthand {
			t.Errorf("%q has gone", line)
		}
	}
}

func TestEveryReleasedParameterExists(t *testing.T) {
	spec, err := robot.Model(robot.DefaultModel)
	if err != nil {
		t.Fatal(err)
	}
	params := allParams(spec)
	for _, key := range released(t, "parameters") {
		if !params.Has(key) {
			t.Errorf("%s has gone: keep it with Formerly", key)
		}
	}
}

func TestParamsMentionsAnOldName(t *testing.T) {
	var table strings.Builder
	gain := param.Float(new(float64), "gain", 1, "", 0, 2, "How hard it steers.").Formerly("zeal")
	printParams(&table, "", "%s %s %s %s", param.List{gain}.Describe())
	if words := strings.Fields(table.String()); words[0] != "gain" || !slices.Contains(words, "zeal,") {
		t.Errorf("got %q", table.String())
	}
}
