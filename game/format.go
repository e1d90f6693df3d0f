package game

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"gridrover/geom"
	"gridrover/robot"
)

// roundingSlack keeps a time that is a rounding error short of a whole number from being rounded down.
const roundingSlack = 1e-6

// clock writes a time in minutes and seconds, with hours if there are any.
func clock(seconds float64) string {
	whole := int(seconds + roundingSlack)
	if whole >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	}
	return fmt.Sprintf("%02d:%02d", whole/60, whole%60)
}

func clockAt(tick int) string { return clock(float64(tick) * robot.Tick) }

// moment writes the time of a tick, to a tenth of a second.
func moment(tick int) string {
	return fmt.Sprintf("%s.%d", clockAt(tick), int(10*robot.Tick*float64(tick)+roundingSlack)%10)
}

// length writes a distance in centimetres if it is under a metre.
func length(metres float64) string {
	if metres < 1 {
		return fmt.Sprintf("%.1f cm", 100*metres)
	}
	return fmt.Sprintf("%.2f m", metres)
}

func position(at geom.Vec) string { return fmt.Sprintf("%.2f, %.2f m", at.X, at.Y) }

func capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	if size == 0 {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}
