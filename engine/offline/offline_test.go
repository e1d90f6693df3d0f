package offline_test

import (
	"context"
	"strings"
	"testing"

	"gridrover/engine/offline"
	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/internal/testkit"
	"gridrover/robot"
)

// The log is by C. Stachniss, and its relations by Kümmerle and others.
func TestTheCsailLogIsMappedWellAndCanBeLocalisedIn(t *testing.T) {
	relations, err := carmen.LoadRelations(testkit.Shared(t, "data/logs/mit-csail.relations"))
	if err != nil {
		t.Fatal(err)
	}
	entries, err := offline.Read(t.Context(), testkit.Shared(t, "data/logs/mit-csail.clf.gz"), func(warning string) { t.Error(warning) })
	if err != nil {
		t.Fatal(err)
	}
	track, _ := offline.Map(t.Context(), entries, nil)
	if s := track.Score(relations); s.Matched != len(relations) || !(s.Translation <= 0.035 && s.Rotation <= geom.Radians(0.6)) {
		t.Errorf("got %.4f m and %.3f° over %d of %d relations, want at most 0.035 m and 0.6°", s.Translation, geom.Degrees(s.Rotation), s.Matched, len(relations))
	}

	m, err := track.Draw(carmen.Resolution, nil)
	if err != nil {
		t.Fatal(err)
	}
	known, err := offline.Prepare(m)
	if err != nil {
		t.Fatal(err)
	}
	const from, scans = 1000, 100
	found, sure := known.Localise(t.Context(), entries[from:from+scans], nil, nil)
	if miss := found.Poses[scans-1].Pos().Dist(track.Poses[from+scans-1].Pos()); sure[0] || !sure[scans-1] || miss > 0.2 {
		t.Errorf("from nowhere: %.2f m out; sure at first: %t, and at last: %t", miss, sure[0], sure[scans-1])
	}
}

func blankEntries(count int) []carmen.Entry {
	entries := make([]carmen.Entry, count)
	for i := range entries {
		entries[i] = carmen.Entry{Laser: geom.P(float64(i), float64(i), 0), Scan: robot.Scan{Step: 0.1, MaxRange: 1, Ranges: []float64{2, 2}}}
	}
	return entries
}

func TestAStoppedMappingGivesTheTrackSoFar(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	ticks := 0
	track, _ := offline.Map(ctx, blankEntries(10), func() {
		if ticks++; ticks == 4 {
			stop()
		}
	})
	if len(track.Entries) != 4 || len(track.Poses) != 4 || track.Poses[3].Pos().Dist(geom.V(3, 3)) > 1e-9 {
		t.Errorf("got %v, want four poses by odometry", track.Poses)
	}
}

func TestAMapOverTheLimitIsRefused(t *testing.T) {
	track := offline.Track{Entries: blankEntries(2), Poses: []geom.Pose{{}, {X: 600, Y: 600}}}
	if _, err := track.Draw(0.05, nil); err == nil || !strings.Contains(err.Error(), "--resolution") {
		t.Errorf("got %v, want advice on the resolution", err)
	}
}

func TestALogThatWasStoppedBeforeItsFirstScanGivesAnEmptyTrack(t *testing.T) {
	track, closures := offline.Map(t.Context(), nil, nil)
	if len(track.Poses) != 0 || closures != 0 {
		t.Errorf("got %v and %d closures", track.Poses, closures)
	}
	if _, err := track.Draw(0.05, nil); err == nil {
		t.Error("a map was drawn from no scans")
	}
}
