package trip_test

import (
	"fmt"
	"log"

	"gridrover/geom"
	"gridrover/mapping"
	"gridrover/planning"
	"gridrover/planning/trip"
)

// Along a corridor of 10 m, it pays to turn back for the stop behind before the nearer one ahead.
func ExampleRouter_Trip() {
	router := trip.NewRouter(mapping.NewMap(100, 10, 0.1, geom.Pose{}), 0.2, new(planning.AStar))
	t, err := router.Trip(geom.V(3.05, 0.55), []geom.Vec{geom.V(4.05, 0.55), geom.V(9.05, 0.55), geom.V(1.05, 0.55)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("order %v, %.1f m\n", t.Order, t.Path().Length())
	// Output: order [2 0 1], 10.0 m
}
