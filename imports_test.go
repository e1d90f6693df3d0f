package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const (
	module     = "gridrover/"
	ebitengine = "github.com/hajimehoshi/ebiten"
)

// rows lists the families of packages, from the top down. A package may import
// from its own family and from the rows below. A family is a package with those
// in its subfolders, but for the ones that are listed in their own right.
var rows = [][]string{
	{".", "examples", "tools", "benchmarks", "assets/maps/draw"},
	{"app"},
	{"internal/web", "internal/cli"},
	{"game", "internal/server", "internal/batch", "internal/trial", "internal/planpic"},
	{"render"},
	{"engine", "internal/testkit"},
	{"hardware/emulate"},
	{"sim", "hardware", "robot/pilot"},
	{"planning", "internal/floorplan"},
	{"mapping", "internal/deskew"},
	{"robot"},
	{"param", "registry"},
	// The rest of internal is small tools that know nothing of robots.
	{"internal"},
	{"geom"},
	{"assets"},
}

// under reports whether a package is one of the roots, or in a subfolder of one.
func under(pkg string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return pkg == root || strings.HasPrefix(pkg, root+"/") })
}

// familyOf returns the family of a package and its row, or "" if it has none.
func familyOf(pkg string) (family string, row int) {
	for i, families := range rows {
		for _, f := range families {
			if under(pkg, f) && len(f) > len(family) {
				family, row = f, i
			}
		}
	}
	return family, row
}

// importGraph gives, for the folder of each package, what its files import on any
// platform. Tests are left out.
type importGraph map[string][]string

func readImports(t *testing.T) importGraph {
	t.Helper()
	graph := importGraph{}
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		pkg := path.Dir(name)
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); !slices.Contains(graph[pkg], imported) {
				graph[pkg] = append(graph[pkg], imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return graph
}

// chain returns imports that lead from a package to one under the roots, or nil.
func (g importGraph) chain(from string, roots ...string) []string {
	seen := map[string]bool{}
	var search func(pkg string) []string
	search = func(pkg string) []string {
		if seen[pkg] {
			return nil
		}
		seen[pkg] = true
		for _, imported := range g[pkg] {
			if under(imported, roots...) {
				return []string{pkg, imported}
			}
			if next, ours := strings.CutPrefix(imported, module); ours {
				if rest := search(next); rest != nil {
					return append([]string{pkg}, rest...)
				}
			}
		}
		return nil
	}
	return search(from)
}

func TestPackagesImportOnlyFromBelowOrFromTheirFamily(t *testing.T) {
	for pkg, imports := range readImports(t) {
		family, row := familyOf(pkg)
		if family == "" {
			t.Errorf("%s is in no row: add it to the table in this file", pkg)
			continue
		}
		for _, imported := range imports {
			if other, ours := strings.CutPrefix(imported, module); ours {
				if otherFamily, otherRow := familyOf(other); otherFamily != family && otherRow <= row {
					t.Errorf("%s imports %s, which is not below it", pkg, other)
				}
			}
		}
	}
}

func TestThePilotNeverSeesTheTruth(t *testing.T) {
	graph, bodies := readImports(t), []string{module + "sim", module + "hardware"}
	if graph.chain("internal/cli", bodies...) == nil {
		t.Fatal("the search is blind: it does not find that the commands use the simulator")
	}
	for pkg := range graph {
		if chain := graph.chain(pkg, bodies...); chain != nil && under(pkg, "robot", "mapping", "planning") {
			t.Error(strings.Join(chain, " imports "))
		}
	}
}

func TestTheAlgorithmsNeedNoDriversOrNetwork(t *testing.T) {
	graph := readImports(t)
	// The other packages of engine need these, for the released Scenario.ConnectRobot and Runner.Body.
	light := []string{"robot", "mapping", "planning", "sim", "engine/edit", "engine/offline", "engine/record", "engine/score"}
	for _, heavy := range []string{"net/http", "go.bug.st/serial", "github.com/creack/pty"} {
		if graph.chain("internal/cli", heavy) == nil {
			t.Fatalf("the search is blind: it does not find that the commands use %s", heavy)
		}
		for pkg := range graph {
			if chain := graph.chain(pkg, heavy); chain != nil && under(pkg, light...) {
				t.Error(strings.Join(chain, " imports "))
			}
		}
	}
}

func TestOnlyTheWindowUsesEbitengine(t *testing.T) {
	graph := readImports(t)
	if graph.chain(".", ebitengine) == nil {
		t.Fatal("the search is blind: it does not find that the program uses Ebitengine")
	}
	for pkg, imports := range graph {
		if !under(pkg, "game", "render") && slices.ContainsFunc(imports, func(imported string) bool { return under(imported, ebitengine) }) {
			t.Errorf("%s imports Ebitengine", pkg)
		}
	}
}
