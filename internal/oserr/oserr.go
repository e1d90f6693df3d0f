// Package oserr words the errors of the operating system for people.
package oserr

import (
	"errors"
	"io/fs"
	"os"
)

// Cause returns why an operation on a file failed, without the operation or the
// file's name, which the caller can say better. Other errors stay as they are.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
