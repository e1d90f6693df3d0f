//go:build !js

// Package app is the whole gridrover program, window and commands, for another module
// to start. Whatever that module has registered is offered beside the built-in algorithms:
//
//	func init() { explore.Explorers.Register("farthest", farthest) }
//
//	func main() { app.Main() }
//
// Package registry lists what can be registered, and examples/extension has one of each.
package app

import (
	"io"
	"os"

	"gridrover/internal/cli"
)

// Main runs the command on the process's command line, and exits with its status.
// Call it from the function main, since the window needs the main goroutine.
func Main() { os.Exit(Run(os.Args[1:], os.Stdout, os.Stderr)) }

// Run runs the command that args give, and returns the exit status.
func Run(args []string, stdout, stderr io.Writer) int { return cli.Main(args, stdout, stderr) }
