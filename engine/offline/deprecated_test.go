package offline_test

import (
	"os"
	"path/filepath"
	"testing"

	"gridrover/engine/offline"
	"gridrover/geom"
	"gridrover/hardware/carmen"
	"gridrover/internal/atomicfile"
)

func TestWriteCommitsTheTrack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "track.csv")
	file, err := atomicfile.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	track := offline.Track{Entries: []carmen.Entry{{Stamp: "7.50"}}, Poses: []geom.Pose{geom.P(1, 2, 3)}}
	if err := track.Write(file); err != nil { //nolint:staticcheck // This tests the deprecated method.
		t.Fatal(err)
	}
	if got, err := os.ReadFile(path); string(got) != "t,x,y,theta\n7.50,1.00000,2.00000,3.000000\n" {
		t.Errorf("got %q (%v)", got, err)
	}
}
