package mapio_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"gridrover/mapping/mapio"
)

// A ROS map is a YAML file and the image that it names. The image's first row is the map's top one.
func ExampleLoadFS() {
	files := fstest.MapFS{
		"hall.yaml": {Data: []byte("image: hall.pgm\nresolution: 0.5\norigin: [-1, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n")},
		"hall.pgm":  {Data: []byte("P2 3 2 255\n0 0 205\n254 254 254\n")},
	}
	m, err := mapio.LoadFS(files, "hall.yaml", mapio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for c := range m.Bounds().Cells() {
		fmt.Printf("%5.2f, %.2f: solid %t\n", m.Centre(c).X, m.Centre(c).Y, m.At(c).Solid())
	}
	// Output:
	// -0.75, 0.25: solid false
	// -0.25, 0.25: solid false
	//  0.25, 0.25: solid false
	// -0.75, 0.75: solid true
	// -0.25, 0.75: solid true
	//  0.25, 0.75: solid true
}
