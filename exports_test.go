package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func isInternal(pkg string) bool { return slices.Contains(strings.Split(pkg, "/"), "internal") }

// internalTypesIn returns the names from internal packages that a file's exports show to their
// users, who cannot write those names. An exported alias is allowed: it makes a name public.
func internalTypesIn(file *ast.File) (found []string) {
	var internal []string
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		switch {
		case !isInternal(imported):
		case spec.Name != nil:
			internal = append(internal, spec.Name.Name)
		default:
			internal = append(internal, path.Base(imported))
		}
	}
	var visit func(ast.Node) bool
	// only visits one part of a node, and skips the rest.
	only := func(part ast.Node) bool {
		if part != nil {
			ast.Inspect(part, visit)
		}
		return false
	}
	visit = func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			return n.Name.IsExported() && (n.Recv == nil || hasExportedReceiver(n)) && only(n.Type)
		case *ast.TypeSpec:
			return n.Name.IsExported() && !n.Assign.IsValid()
		case *ast.ValueSpec:
			return slices.ContainsFunc(n.Names, (*ast.Ident).IsExported) && (n.Type == nil || only(n.Type))
		case *ast.StructType:
			for _, field := range n.Fields.List {
				if field.Names == nil || slices.ContainsFunc(field.Names, (*ast.Ident).IsExported) {
					only(field.Type)
				}
			}
			return false
		// A variable with no declared type has that of its value.
		case *ast.CompositeLit:
			return only(n.Type)
		case *ast.FuncLit:
			return only(n.Type)
		case *ast.CallExpr:
			return only(n.Fun)
		case *ast.SelectorExpr:
			if pkg, ok := n.X.(*ast.Ident); ok && slices.Contains(internal, pkg.Name) {
				found = append(found, pkg.Name+"."+n.Sel.Name)
			}
		}
		return true
	}
	ast.Inspect(file, visit)
	return found
}

func hasExportedReceiver(method *ast.FuncDecl) bool {
	for node := range ast.Preorder(method.Recv.List[0].Type) {
		if name, ok := node.(*ast.Ident); ok {
			return name.IsExported()
		}
	}
	return false
}

func TestNoExportShowsAnInternalType(t *testing.T) {
	for pkg := range readImports(t) {
		names, err := filepath.Glob(pkg + "/*.go")
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range names {
			if isInternal(pkg) || strings.HasSuffix(name, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			if found := internalTypesIn(file); found != nil && file.Name.Name != "main" {
				t.Errorf("the exports of %s show %v: use a public type, or give it a public alias as package param does", name, found)
			}
		}
	}
}

func TestTheSearchForInternalTypesFindsEachKind(t *testing.T) {
	const source = `package p
		import in "gridrover/internal/rng"
		func F(in.Parameter) []in.Result { return in.Body() }
		func f(in.Private) {}
		func (*T) M(func(in.Method)) {}
		func (t[X]) M(in.Private) {}
		type T struct { *in.Embedded; Field in.Field; field in.Private }
		type I interface { M() in.Interface }
		type Alias = in.Aliased
		var V, W = in.Literal{in.Element}, in.Call(in.Argument)
		var X in.Variable`
	file, err := parser.ParseFile(token.NewFileSet(), "", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	const want = "in.Parameter in.Result in.Method in.Embedded in.Field in.Interface in.Literal in.Call in.Variable"
	if got := strings.Join(internalTypesIn(file), " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
