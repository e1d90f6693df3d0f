package engine_test

import (
	"fmt"
	"hash/maphash"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"gridrover/engine"
	"gridrover/engine/edit"
	"gridrover/engine/scenario"
	"gridrover/geom"
)

// readOnly lists the fields whose memory a clone may share with its original, because
// nothing writes to it in place. Any other slice, map, pointer or function must be copied.
// A name that ends in [] stands for the elements of a field.
var readOnly = strings.Fields(`
	control.ObstacleBuffer.entries control.pastSweep.sweep
	engine.Engine.edits engine.Engine.marks engine.Engine.notices engine.Engine.scenario engine.Trails.Believed engine.Trails.Odometry
	engine.Trails.True engine.foraging.hauls
	forage.FoodMemory.sources
	locate.Locator.previous locate.graph.drawn locate.graph.target locate.referenceMap.grid locate.referenceMap.walls
	locate.sparseLocaliser.model locate.sparseLocaliser.reference locate.sparseMapper.drawn locate.sparseMapper.scans
	mapping.tiles.blank mapping.tiles.directory[]
	navigation.Navigator.keepOut navigation.planner.latest navigation.task.path navigation.task.stuckAt
	navigation.tick.obstacles navigation.tick.people navigation.tick.trajectories
	perception.Belief.Moving perception.Belief.Sweep perception.Belief.Tracks perception.Belief.Walls perception.lidar.labels
	perception.Belief.HiddenWalls perception.hiddenWalls.places
	pilot.Pilot.teleoperation pilot.Tour.Stops pilot.blackboard.decisions pilot.blockageCheck.viewpoints pilot.exploration.frontiers
	pilot.exploration.missed pilot.exploration.plan pilot.exploration.revisited pilot.exploration.target pilot.exploration.verdicts
	pilot.exploration.watched pilot.forager.hauls pilot.orders.settled pilot.zones.list
	planning.costSnapshot.chunks planning.milestone.links planning.pages.table[]
	posegraph.Graph.Edges posegraph.Graph.Poses
	rbpf.Filter.motions rbpf.particle.anchors rbpf.particle.covariance rbpf.particle.walls rbpf.segmentExtractor.buffers
	reactive.ObstacleMemory.points reactive.ObstacleMemory.ranges[] reactive.Wanderer.visited
	record.Sample.Truth
	engine.agent.recentOdometry perception.lidar.odometry sim.Hazards.Glass sim.Hazards.LowObstacles
	robot.Scan.Bearings robot.Scan.Origins robot.Scan.Ranges
	score.Keeper.falseDeliveries score.Keeper.touching
	sim.Mover.Route sim.Mover.trail sim.World.pending sim.World.walls sim.foodSources.sources
	slam.Mapper.finished slam.Mapper.keyframes slam.Mapper.links[] slam.closer.unconfirmed
`)

// cloneCases are runs that between them bring every algorithm and behaviour into use.
var cloneCases = []struct {
	world, mission, set string
	// event, unless nil, happens after 3 s.
	event edit.Edit
}{
	{world: "office"},
	{world: "office", set: "planner=dstarlite controller=pursuit estimator=particles explorer=nearest"},
	{world: "office", set: "planner=rrt controller=turn-and-go estimator=odometry"},
	{world: "office", set: "planner=wavefront", event: edit.Kidnap{To: geom.P(9, 1.2, 2)}},
	{world: "plaza", set: "planner=jps", event: edit.Drive{}},
	{world: "plaza", mission: "patrol", set: "planner=dijkstra sim.realism=real"},
	{world: "lost"},
	{world: "escape"},
	{world: "forage"},
	{world: "forage-unknown"},
}

// eachMoment calls test at several moments of each case. The test may step the run on.
func eachMoment(t *testing.T, test func(name string, e *engine.Engine)) {
	for _, c := range cloneCases {
		s, err := scenario.Open(c.world, scenario.Options{Mission: c.mission, Set: strings.Fields(c.set)})
		if err != nil {
			t.Fatal(err)
		}
		if c.event != nil {
			s.Events = []scenario.Event{{Time: 3, Edit: c.event}}
		}
		e, err := engine.New(s)
		if err != nil {
			t.Fatal(err)
		}
		for _, tick := range []int{1, 32, 150} {
			for e.Tick() < tick {
				e.Step()
			}
			test(fmt.Sprintf("%s %s at tick %d", c.world, c.set, e.Tick()), e)
		}
	}
}

// walk calls visit for every value that can be reached from v, with the name of the struct
// field that holds it. It goes on into a value, and into a slice's spare capacity, if visit returns true.
func walk(v reflect.Value, field string, seen map[unsafe.Pointer]bool, visit func(v reflect.Value, field string) bool) {
	if !visit(v, field) {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() && !seen[v.UnsafePointer()] {
			seen[v.UnsafePointer()] = true
			walk(v.Elem(), field, seen, visit)
		}
	case reflect.Interface:
		if !v.IsNil() {
			walk(v.Elem(), field, seen, visit)
		}
	case reflect.Struct:
		owner, _, _ := strings.Cut(v.Type().String(), "[")
		for i := range v.NumField() {
			walk(v.Field(i), owner+"."+v.Type().Field(i).Name, seen, visit)
		}
	case reflect.Slice:
		v = v.Slice(0, v.Cap())
		fallthrough
	case reflect.Array:
		for i := 0; i < v.Len() && !isPlain(v.Type().Elem()); i++ {
			walk(v.Index(i), field+"[]", seen, visit)
		}
	case reflect.Map:
		for _, value := range v.Seq2() {
			walk(value, field+"[]", seen, visit)
		}
	default:
	}
}

// isPlain reports whether a type holds only numbers.
func isPlain(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isPlain(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if !isPlain(field.Type) {
				return false
			}
		}
		return true
	default:
		return t.Kind() <= reflect.Complex128
	}
}

// address returns where the memory is that v refers to, or nil if it refers to none.
func address(v reflect.Value) unsafe.Pointer {
	switch kind := v.Kind(); {
	case kind == reflect.Slice && v.Cap() > 0, kind == reflect.Pointer && v.Type().Elem().Size() > 0, kind == reflect.Map, kind == reflect.Func:
		return v.UnsafePointer()
	default:
		return nil
	}
}

// giveCapacity gives memory to each empty slice and map that must be copied, so that it can be seen to be shared.
func giveCapacity(e *engine.Engine) {
	walk(reflect.ValueOf(e), "", map[unsafe.Pointer]bool{}, func(v reflect.Value, field string) bool {
		if slices.Contains(readOnly, field) && address(v) != nil {
			return false
		}
		if v.CanAddr() && (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && address(v) == nil {
			writable := reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
			if v.Kind() == reflect.Slice {
				writable.Set(reflect.MakeSlice(v.Type(), 0, 1))
			} else {
				writable.Set(reflect.MakeMap(v.Type()))
			}
			return false
		}
		return true
	})
}

func TestACloneSharesOnlyReadOnlyMemory(t *testing.T) {
	shared := map[string]string{}
	eachMoment(t, func(name string, e *engine.Engine) {
		original := e.Clone()
		giveCapacity(original)
		clone, inOriginal := original.Clone(), map[unsafe.Pointer]bool{}
		walk(reflect.ValueOf(original), "", map[unsafe.Pointer]bool{}, func(v reflect.Value, _ string) bool {
			inOriginal[address(v)] = true
			return true
		})
		walk(reflect.ValueOf(clone), "", map[unsafe.Pointer]bool{}, func(v reflect.Value, field string) bool {
			isShared := address(v) != nil && inOriginal[address(v)]
			if isShared {
				shared[field] = name
			}
			return !isShared
		})
	})
	for _, field := range slices.Sorted(maps.Keys(shared)) {
		if !slices.Contains(readOnly, field) {
			t.Errorf("a clone shares %s (%s): copy it in Clone, or never change it in place and list it as read-only", field, shared[field])
		}
	}
	for _, field := range readOnly {
		if shared[field] == "" {
			t.Errorf("%s is listed as read-only, but no clone shares it", field)
		}
	}
}

// checksums returns a checksum for each field, over all the numbers and texts that can be reached from a run.
func checksums(e *engine.Engine, seed maphash.Seed) map[string]uint64 {
	sums := map[string]uint64{}
	walk(reflect.ValueOf(e), "", map[unsafe.Pointer]bool{}, func(v reflect.Value, field string) bool {
		var memory []byte
		switch {
		case v.Kind() == reflect.Slice && isPlain(v.Type().Elem()):
			memory = unsafe.Slice((*byte)(v.UnsafePointer()), uintptr(v.Cap())*v.Type().Elem().Size())
		case v.CanAddr() && isPlain(v.Type()):
			memory = unsafe.Slice((*byte)(v.Addr().UnsafePointer()), v.Type().Size())
		case v.Kind() == reflect.String, isPlain(v.Type()):
			memory = fmt.Append(nil, v)
		default:
			return true
		}
		sums[field] += maphash.Bytes(seed, memory) // A sum does not depend on the order of a map.
		return false
	})
	return sums
}

// This checks that the fields on the list really are read-only.
func TestARunNeverWritesToTheMemoryOfItsClone(t *testing.T) {
	seed := maphash.MakeSeed()
	eachMoment(t, func(name string, e *engine.Engine) {
		clone := e.Clone()
		before := checksums(clone, seed)
		for range 30 {
			e.Step()
		}
		for field, sum := range checksums(clone, seed) {
			if sum != before[field] {
				t.Errorf("%s: the run has changed its clone's %s", name, field)
			}
		}
	})
}
