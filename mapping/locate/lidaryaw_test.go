package locate

import (
	"math"
	"testing"

	"gridrover/geom"
	"gridrover/internal/testkit"
	"gridrover/internal/testkit/rig"
	"gridrover/robot"
	"gridrover/sim"
)

func TestACrookedLidarDoesNotTurnTheMap(t *testing.T) {
	hall := testkit.Room(16, 5, testkit.Wall(4, 0, 4.4, 0.8), testkit.Wall(8, 4.2, 8.4, 5), testkit.Wall(12, 0, 12.4, 0.8))
	for seed := range uint64(3) {
		start := geom.P(1, 2.5, 0)
		r := rig.New(t, hall, start, func(c *sim.Config) {
			c.Seed, c.Effects = seed, sim.Effects{MountError: 0.01, MountYawError: geom.Radians(2)}
		})
		var settings Settings
		settings.Params(r.Spec()).Reset()
		estimator, grid, pose, odometry := newGraph(Start{Pose: start, Seed: seed, Blank: true}), r.Grid, start, start
		for tick := range 260 {
			o, _ := r.Observe()
			sweep := r.Sweep()
			estimate, redrawn := estimator.Update(Step{Motion: odometry.Between(o.Odometry), Sweep: sweep, Grid: grid, Growing: true, Settings: settings})
			if redrawn != nil {
				grid = redrawn
			}
			pose, odometry = estimate, o.Odometry
			grid.InsertKeyframe(pose, sweep)
			if tick < 259 {
				_ = r.Drive(robot.Command{Speed: 0.5, Turn: 0.2 * math.Cos(float64(tick)/10)})
			}
		}
		uncorrected := math.Abs(r.TrueSpec().Lidar.Mount.Theta) * r.Pose().Pos().Dist(start.Pos())
		miss := pose.Pos().Dist(r.Pose().Pos())
		t.Logf("seed %d: out by %.3f m, where the lidar's heading alone gives %.3f m", seed, miss, uncorrected)
		if miss > 0.08 {
			t.Errorf("seed %d: want at most 0.08 m", seed)
		}
	}
}
