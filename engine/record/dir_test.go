package record_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gridrover/engine/record"
	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/mapping/mapio"
	"gridrover/robot/pilot"
	"gridrover/sim"
)

const (
	traceHeader  = "t,x,y,theta,est_x,est_y,est_theta,odom_x,odom_y,odom_theta,phase\n"
	moversHeader = "t,id,x,y,radius\n"
)

var belief = testkit.Map(0.5, "#.? ..#")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func create(t *testing.T, folder string) *record.Dir {
	t.Helper()
	d, err := record.Create(folder)
	must(t, err)
	return d
}

// contents returns every file of a folder, hidden ones too, by name.
func contents(t *testing.T, folder string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		if !entry.IsDir() {
			data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			must(t, err)
			files[entry.Name()] = string(data)
		}
	}
	return files
}

func TestTheFilesOfARun(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "folder")
	d := create(t, folder)
	d.Add(record.Sample{
		Time: 0.1 * 3, Estimate: geom.P(4, 5, -0.6), Odometry: geom.P(7, 8, 0.9), Phase: pilot.Exploring,
		Truth: &sim.Truth{Robot: geom.P(1.234567, -2, 0.3), Movers: []sim.Mover{{ID: 1, At: geom.V(1, 2), Radius: 0.2}, {ID: 12, At: geom.V(3, 4), Radius: 0.25}}},
	})
	d.Add(record.Sample{Time: 0.4, Estimate: geom.P(1, 1, 0), Phase: pilot.Waiting})
	must(t, d.Finish(record.Summary{}, belief))

	files := contents(t, folder)
	if got, want := slices.Sorted(maps.Keys(files)), []string{"map.pgm", "map.yaml", "movers.csv", "summary.json", "trace.csv"}; !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
	for name, want := range map[string]string{
		"trace.csv": traceHeader +
			"0.300,1.23457,-2.00000,0.30000,4.00000,5.00000,-0.60000,7.00000,8.00000,0.90000,explore\n" +
			"0.400,,,,1.00000,1.00000,0.00000,0.00000,0.00000,0.00000,wait\n",
		"movers.csv": moversHeader + "0.300,1,1.00000,2.00000,0.20000\n0.300,12,3.00000,4.00000,0.25000\n",
	} {
		if files[name] != want {
			t.Errorf("%s holds\n%s\nwant\n%s", name, files[name], want)
		}
	}
	saved, err := mapio.Load(d.Path("map.yaml"), mapio.Options{})
	if must(t, err); !slices.Equal(saved.Cells, belief.Cells) {
		t.Errorf("the map holds %v, want %v", saved.Cells, belief.Cells)
	}
}

func TestRestartDropsTheRowsSoFar(t *testing.T) {
	folder := t.TempDir()
	d := create(t, folder)
	d.Add(record.Sample{Truth: &sim.Truth{Movers: []sim.Mover{{ID: 1}}}})
	d.Restart()
	must(t, d.Finish(record.Summary{}, belief))
	if files := contents(t, folder); files["trace.csv"] != traceHeader || files["movers.csv"] != moversHeader || len(files) != 5 {
		t.Errorf("the folder holds %q", files)
	}
}

func TestARunThatIsDiscardedLeavesTheEarlierResults(t *testing.T) {
	folder := t.TempDir()
	must(t, create(t, folder).Finish(record.Summary{}, belief))
	before := contents(t, folder)
	d := create(t, folder)
	for range 2000 {
		d.Add(record.Sample{})
	}
	if d.Discard(); !maps.Equal(contents(t, folder), before) {
		t.Error("the folder has changed")
	}
}

func TestCreateFailsAtOnceAndCleanly(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "file"), nil, 0o644))
	must(t, os.Mkdir(filepath.Join(folder, "movers.csv"), 0o755))
	for path, culprit := range map[string]string{filepath.Join(folder, "file", "out"): "file", folder: "movers.csv"} {
		if _, err := record.Create(path); err == nil || !strings.Contains(err.Error(), filepath.Join(folder, culprit)) {
			t.Errorf("got %v, want an error that names %s", err, culprit)
		}
	}
	if files := contents(t, folder); len(files) != 1 {
		t.Errorf("the folder holds %q", files)
	}
}

func TestFinishStopsAtTheFirstFailure(t *testing.T) {
	for blocked, want := range map[string][]string{"trace.csv": {"movers.csv"}, "map.pgm": nil} {
		folder := t.TempDir()
		d := create(t, folder)
		must(t, os.Mkdir(d.Path(blocked), 0o755))
		if err := d.Finish(record.Summary{}, belief); err == nil || !strings.Contains(err.Error(), blocked) {
			t.Errorf("got %v, want an error that names %s", err, blocked)
		}
		if got := slices.Sorted(maps.Keys(contents(t, folder))); !slices.Equal(got, want) {
			t.Errorf("with %s blocked the folder holds %v, want %v", blocked, got, want)
		}
	}
}

func TestTheFormOfTheSummary(t *testing.T) {
	var text strings.Builder
	must(t, record.Summary{
		Version: record.SummaryVersion, Scenario: "office", Mission: pilot.Deliver, Outcome: record.TimeLimit, Reason: "late",
		Seed: 7, Time: 1.00004, ExploreTime: 0.30006, Robot: record.Robot{Model: "courier", Radius: 0.17, MaxSpeed: 0.5},
		Customers: []record.Customer{
			record.NewCustomer(pilot.Customer{Name: "Ada", At: geom.V(1, 2), Status: pilot.Delivered, Time: 0.70001}),
			record.NewCustomer(pilot.Customer{At: geom.V(3, 4), Status: pilot.Unreachable, Time: 0.9, Reason: "sealed"}),
		},
	}.Write(&text))
	if !json.Valid([]byte(text.String())) {
		t.Fatalf("not JSON: %s", &text)
	}
	const want = `{"version":1,"scenario":"office","mission":"deliver","outcome":"time_limit","reason":"late","seed":7,` +
		`"time":1,"explore_time":0.3001,"robot":{"model":"courier","radius":0.17,"max_speed":0.5},"customers":[` +
		`{"name":"Ada","x":1,"y":2,"status":"delivered","time":0.7},{"x":3,"y":4,"status":"unreachable","time":null,"reason":"sealed"}],` +
		`"distance":0,"coverage":0,"wall_recall":0,"wall_precision":0,"ghost_cells":0,"wall_contacts":0,"mover_contacts":0,` +
		`"at_fault_contacts":0,"pose_rmse":0,"odom_rmse":0,"delivered":0,"false_delivery":0}`
	if got := strings.Join(strings.Fields(text.String()), ""); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
