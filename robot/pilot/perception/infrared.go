package perception

import (
	"errors"
	"fmt"
	"time"

	"gridrover/mapping/locate"
)

// infrared is the pipeline for a ring of infrared sensors. They see too little to track
// people or to match scans, so one particle filter gives both the pose and the map.
type infrared struct{ common }

func newInfrared(c Config, belief Belief) (Pipeline, error) {
	const minRadius, maxRadius = 0.03, 0.04 // m
	if c.Spec.Radius < minRadius || c.Spec.Radius > maxRadius {
		return nil, fmt.Errorf("infrared sensors sit as on a Khepera, so they need a radius from %g to %g m, not %g: use --robot khepera",
			minRadius, maxRadius, c.Spec.Radius)
	}
	if c.Settings.Locate.StartPose == locate.UnknownStart {
		return nil, errors.New("start_pose=unknown needs a lidar: add --set robot.sensor=lidar, or --lidar on a real robot")
	}
	belief.sparse = locate.NewSparse(locate.Start{Pose: c.Start, Seed: c.Seed}, c.Spec, c.KnownMap, belief.Grid)
	return &infrared{common{c.Spec, c.Settings, belief}}, nil
}

func (p *infrared) Update(in Input) Report {
	began, b := time.Now(), &p.belief
	b.observe(in.Observation)
	fix := b.sparse.Update(locate.SparseStep{Motion: b.Motion, Scan: b.Scan, Grid: b.Grid, Spec: p.spec, Settings: p.settings.Locate})

	report := Report{Redrawn: fix.Grid != nil}
	jump := fix.Pose.Pos().Dist(b.Pose.Compose(b.Motion).Pos())
	switch {
	case fix.Lost && b.State != Lost:
		report.tell(BecameLost, "Lost: its readings have not fitted the map for a long way")
	case !fix.Lost && b.State == Lost:
		report.tell(Relocalised, "Found: only one place on the map fits the walls that it has followed")
	case report.Redrawn && jump > p.spec.Radius:
		report.tell(LoopClosed, "Knew a wall again: moved its pose by %.0f cm, and redrew the map", 100*jump)
	}
	b.accept(fix)
	b.Moment = b.sparse.Moment()
	report.Locating = time.Since(began)
	return report
}

func (*infrared) Local() Pipeline { return nil }

func (p *infrared) Clone() Pipeline {
	clone := *p
	clone.belief.Grid = p.belief.Grid.Clone()
	clone.belief.sparse = p.belief.sparse.Clone()
	return &clone
}
