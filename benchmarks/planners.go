package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"gridrover/geom"
	"gridrover/mapping/mapio"
	"gridrover/planning"
)

// A solver returns the length of the shortest path between two cells of its map.
type solver func(from, to geom.Cell) float64

// solvers lists what is timed. The others are compared with the first.
var solvers = []struct {
	name string
	on   func(*planning.Costmap) solver
}{
	{"gruid A*", gruidAStar},
	{"gonum A*", gonumAStar},
	{"astar", ourAStar},
	{"jps", ourJPS},
	{"jps, map changed before each path", ourColdJPS},
}

func ourAStar(m *planning.Costmap) solver {
	var planner planning.AStar
	var path planning.Path
	return func(from, to geom.Cell) float64 {
		path, _ = planner.PlanInto(path, m, m.Lattice().Centre(from), m.Lattice().Centre(to)) // A failure shows as a wrong length.
		return path.Length()
	}
}

func ourJPS(m *planning.Costmap) solver {
	algorithm, err := planning.Planners.Find("planner", "jps")
	if err != nil {
		panic(err)
	}
	planner := algorithm.New(planning.DefaultSettings(), 0)
	return func(from, to geom.Cell) float64 {
		path, _ := planner.Plan(m, m.Lattice().Centre(from), m.Lattice().Centre(to))
		return path.Length()
	}
}

// ourColdJPS gains nothing from the lines that earlier searches have scanned.
func ourColdJPS(m *planning.Costmap) solver {
	solve := ourJPS(m)
	return func(from, to geom.Cell) float64 {
		m.Set(from, m.At(from))
		return solve(from, to)
	}
}

func comparePlanners(folder string, rows int) error {
	files, err := filepath.Glob(filepath.Join(folder, "*.map"))
	if err != nil || len(files) == 0 {
		return fmt.Errorf("%s holds no Moving AI maps: name their folder with -data", folder)
	}
	fmt.Print("| map | ms a path (× faster than gruid): ")
	for _, c := range solvers {
		fmt.Print(c.name, " | ")
	}
	fmt.Println("\n|---|" + strings.Repeat("---|", len(solvers)))
	logRatios, allocations := make([]float64, len(solvers)), make([]float64, len(solvers))
	for _, file := range files {
		results, err := timeSolvers(file, rows)
		if err != nil {
			return err
		}
		fmt.Print("| ", strings.TrimSuffix(filepath.Base(file), ".map"), " |")
		for i, r := range results {
			ratio := results[0].milliseconds / r.milliseconds
			logRatios[i] += math.Log(ratio) / float64(len(files))
			allocations[i] += r.allocations / float64(len(files))
			fmt.Printf(" %.3g (%.3g×) |", r.milliseconds, ratio)
		}
		fmt.Println()
	}
	fmt.Print("| geometric mean |")
	for _, logRatio := range logRatios {
		fmt.Printf(" %.3g× |", math.Exp(logRatio))
	}
	fmt.Print("\n| allocations a path |")
	for _, count := range allocations {
		fmt.Printf(" %.0f |", count)
	}
	fmt.Println()
	return nil
}

// result is the mean for one path.
type result struct{ milliseconds, allocations float64 }

// timeSolvers checks each solver's answers on one map, which also warms it up, and then times it.
func timeSolvers(file string, rows int) ([]result, error) {
	m, err := mapio.Load(file, mapio.Options{})
	if err != nil {
		return nil, err
	}
	all, err := mapio.LoadProblems(file+".scen", m)
	if err != nil {
		return nil, err
	}
	problems := make([]mapio.Problem, min(rows, len(all)))
	for i := range problems {
		problems[i] = all[(2*i+1)*len(all)/(2*len(problems))]
	}
	var results []result
	for _, c := range solvers {
		solve := c.on(planning.Inflate(m, 0))
		for _, p := range problems {
			const tolerance = 0.01 // cells
			if got := solve(m.Cell(p.From), m.Cell(p.To)); math.Abs(got-p.Length) > tolerance {
				return nil, fmt.Errorf("%s.scen: line %d: %s gives %g, not %g", file, p.Line, c.name, got, p.Length)
			}
		}
		took, allocations := measure(func() {
			for _, p := range problems {
				solve(m.Cell(p.From), m.Cell(p.To))
			}
		})
		n := float64(len(problems))
		results = append(results, result{1000 * took.Seconds() / n, allocations / n})
	}
	return results, nil
}
