package cli

import (
	"fmt"
	"os"
)

// inputs are the files that a command has read, which it must not write over.
type inputs []string

func (in *inputs) add(path string) { *in = append(*in, path) }

// protect fails if an output is one of the inputs, by whatever name.
func (in *inputs) protect(output string) error {
	for _, input := range *in {
		if sameFile(output, input) {
			return fmt.Errorf("writing %s would overwrite the input %s: give the output another name or folder", output, input)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
