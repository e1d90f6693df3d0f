package hardware

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gridrover/assets/maps"
	"gridrover/geom"
	"gridrover/mapping/mapio"
	"gridrover/robot"
	"gridrover/sim"
)

func TestMotionInAnOutageIsFoundAmongPeople(t *testing.T) {
	t.Parallel()
	office, err := mapio.LoadFS(maps.FS, "floors/office.yaml", mapio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	spec, _ := robot.Model(robot.DefaultModel)
	spec.MaxSpeed, spec.MaxTurn = 0.25, 1
	world, err := sim.New(sim.Config{Map: office, Spec: spec, Seed: 1, Movers: []sim.MoverSpec{sim.Walkers(8)}})
	if err != nil {
		t.Fatal(err)
	}
	const trials = 30
	chance, wrong := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for done := 0; done < trials; {
		if world.Kidnap(geom.P(12*chance.Float64(), 8*chance.Float64(), 7*chance.Float64())) != nil {
			continue
		}
		// The base drives on for up to two seconds, of an outage of five.
		o := outage{5 * time.Second, robot.Command{Speed: 0.25 * chance.Float64(), Turn: 2*chance.Float64() - 1}}
		from := world.Truth().Robot
		before, _ := world.Observe()
		for i, moving := 0, chance.IntN(21); i < 50; i++ {
			if i < moving {
				_ = world.Drive(o.command)
			} else {
				_ = world.Drive(robot.Command{})
			}
		}
		after, _ := world.Observe()
		for counted, reported := range map[bool]geom.Pose{true: before.Odometry.Between(after.Odometry), false: {}} {
			miss := from.Between(world.Truth().Robot).Between(o.estimateMotion(before.Scan, after.Scan, reported, spec))
			if miss.Pos().Len() > 0.15 || math.Abs(miss.Theta) > 0.15 {
				wrong[counted]++
			}
		}
		done++
	}
	if wrong[true] > 0 || wrong[false] > trials/10 {
		t.Errorf("of %d motions, %d are wrong where the base kept count, and %d where it did not", trials, wrong[true], wrong[false])
	}
}
