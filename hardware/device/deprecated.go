package device

// Follower is the former name of PoseTracker.
//
// Deprecated: Use PoseTracker.
type Follower = PoseTracker
