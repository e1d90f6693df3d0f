package link

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"time"

	"go.bug.st/serial"
)

var (
	errBusy       = errors.New("the port is busy: close the other program that has it open, such as a serial monitor or ModemManager")
	errPermission = errors.New("no permission to use the port: join the dialout group (sudo usermod -aG dialout $USER; uucp on Arch), then log in again")
	errNotSerial  = errors.New("it is not a serial port, or cannot go at this baud rate: see gridrover ports")
)

// Open opens a serial port for this program alone. An error says what to do about it.
func Open(name string, m Mode) (Port, error) {
	if runtime.GOARCH == "wasm" {
		return nil, errors.New("a browser has no serial ports: use the desktop program")
	}
	unlock, err := lock(name)
	if err != nil {
		return nil, advise(err)
	}
	mode := &serial.Mode{BaudRate: m.Baud}
	if m.TwoStopBits {
		mode.StopBits = serial.TwoStopBits
	}
	port, err := serial.Open(name, mode)
	if err != nil {
		unlock()
		return nil, advise(err)
	}
	return serialPort{port, unlock}, nil
}

func advise(err error) error {
	if problem, ok := errors.AsType[*serial.PortError](err); ok {
		switch problem.Code() {
		case serial.PortBusy:
			return errBusy
		case serial.PermissionDenied:
			return errPermission
		case serial.PortNotFound:
			return ErrUnplugged
		default:
			return errNotSerial
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return ErrUnplugged
	case errors.Is(err, fs.ErrPermission):
		return errPermission
	case errors.Is(err, errBusy):
		return err
	default:
		return fmt.Errorf("cannot open the port: %w", err)
	}
}

// IsPseudoTerminal reports whether a port's name is that of a pseudo-terminal. Once one has
// gone, its name may be given to anybody's terminal, and must not be opened again.
func IsPseudoTerminal(name string) bool {
	return strings.HasPrefix(name, "/dev/pts/") || strings.HasPrefix(name, "/dev/ttys")
}

type serialPort struct {
	port   serial.Port
	unlock func()
}

func (s serialPort) Read(p []byte, wait time.Duration) (int, error) {
	if s.port.SetReadTimeout(wait) == nil {
		if n, err := s.port.Read(p); err == nil {
			return n, nil
		}
	}
	return 0, ErrUnplugged
}

func (s serialPort) Write(p []byte) error {
	for len(p) > 0 {
		n, err := s.port.Write(p)
		if err != nil || n == 0 {
			return ErrUnplugged
		}
		p = p[n:]
	}
	return nil
}

// SetDTR ignores failure: pseudo-terminals and some adapters have no modem lines.
func (s serialPort) SetDTR(asserted bool) { _ = s.port.SetDTR(asserted) }

func (s serialPort) Close() error {
	defer s.unlock()
	return s.port.Close()
}

// Info describes a serial port of this computer.
type Info struct {
	Name string
	// USB is the vendor's and the product's number, as in "10c4:ea60", and Product
	// their names. Both are empty if they are not known.
	USB, Product string
}

var likely = map[string]string{
	"10c4:ea60": "rplidar or ld06", "2e8a:000b": "mbot, on the second of its two ports",
	"2341:0043": "arduino", "2341:0042": "arduino", "1a86:7523": "arduino",
}

// Description says what is known of the port, and what is likely to be on it.
func (i Info) Description() string {
	text := strings.TrimSpace(i.Product + " " + i.USB)
	if kind, ok := likely[i.USB]; ok {
		text += " (perhaps " + kind + ")"
	}
	return text
}
