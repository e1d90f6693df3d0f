package record

// Haul is the former name of ForageRound.
//
// Deprecated: Use ForageRound.
type Haul = ForageRound
