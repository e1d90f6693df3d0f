// Extension is gridrover with a planner, an estimator, an explorer, a controller and a
// mission of its own, each in one file. It is a separate module, so you can copy it and
// keep the files that you need. Point the "replace" line of go.mod at your copy of gridrover.
//
//	go run . office --set planner=bfs --set controller=proportional
//	go run . run office --mission ahead --set explorer=farthest
package main

import "gridrover/app"

func main() { app.Main() }
