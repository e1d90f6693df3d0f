//go:build !js

// Gridrover is a robot simulator for classroom demos and interactive debugging.
// A robot explores an unknown place with a lidar, maps it, and then delivers to
// its customers by the shortest route.
//
// Run it with no arguments for the window, or with --help for the commands.
package main

import "gridrover/app"

func main() { app.Main() }
