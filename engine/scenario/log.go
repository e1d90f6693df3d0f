package scenario

import (
	"cmp"
	"fmt"
	"path/filepath"

	"gridrover/hardware/carmen"
	"gridrover/robot"
	"gridrover/robot/pilot"
)

// logDraft returns the scenario in which the pilot maps a CARMEN log.
func logDraft(path string, o Options) (*draft, error) {
	if o.Mission != "" || o.Walkers != nil || o.Customers != nil || o.CustomersFile != "" {
		return nil, fmt.Errorf("%s is a log, which cannot be given a mission, customers or walkers", path)
	}
	log, err := carmen.Open(path, nil)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	first, err := log.Next()
	if err != nil {
		return nil, err
	}
	d := newDraft(path)
	const playbackSpeed = 16 // times real time
	d.Title = filepath.Base(path)
	d.Mission, d.Start = pilot.Observe, &first.Laser
	d.TimeLimit, d.Speed = maxTime, playbackSpeed
	d.settings = []assignment{{"map.resolution", fmt.Sprint(cmp.Or(o.Resolution, carmen.Resolution)), "--resolution"}}
	d.Connect = func() (robot.Backend, error) { return carmen.Play(path, d.Spec, o.Warn) }
	return d, nil
}
