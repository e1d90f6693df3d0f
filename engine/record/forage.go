package record

// Forage is what a summary says of a foraging mission.
type Forage struct {
	Nest [2]float64 `json:"nest"`
	// RoundsOrdered is how many rounds were asked for, and Rounds lists those that were finished.
	RoundsOrdered int           `json:"rounds_ordered"`
	Rounds        []ForageRound `json:"rounds"`
	// Collected counts the units carried to the nest.
	Collected int `json:"collected"`
	// SourcesKnown counts the sources that the robot remembers, and Sources, which is nil
	// on a real robot, those that there are.
	SourcesKnown int  `json:"sources_known"`
	Sources      *int `json:"sources,omitempty"`
}

// ForageRound is what a summary says of one round.
type ForageRound struct {
	// Time is when the round ended.
	Time      float64 `json:"time"`
	Collected int     `json:"collected"`
	// NestError is how far the robot then truly was from the nest. It is nil on a real robot.
	NestError *float64 `json:"nest_error,omitempty"`
}

// NestRadius is how near to the nest, in metres, a round must truly end.
const NestRadius = 0.1

// AtNest returns the number of rounds that truly ended within NestRadius of the nest.
func (f *Forage) AtNest() (rounds int) {
	for _, h := range f.Rounds {
		if h.NestError != nil && *h.NestError <= NestRadius {
			rounds++
		}
	}
	return rounds
}
