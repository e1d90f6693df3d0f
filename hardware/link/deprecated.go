package link

// Fleeting is the former name of IsPseudoTerminal.
//
// Deprecated: Use IsPseudoTerminal.
func Fleeting(name string) bool { return IsPseudoTerminal(name) }
