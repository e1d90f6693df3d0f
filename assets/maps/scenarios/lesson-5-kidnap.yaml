version: 1
title: The kidnapped robot
map: office
known_map: true
start: [1.2, 4, 0]
customers: [[9.4, 7.2]]
set: {estimator: particles}
events:
  - {t: 8, kidnap: [2.6, 1.8, 90]}
captions:
  - t: 0
    text: The robot has a map, and keeps many hypotheses of where it is on it, the purple particles. Particles that fit its scans survive, so they stay close together.
    hide: [Tour, Believed trail, True trail, Trajectories]
    pause: true
  - t: 8
    text: Kidnapped! It has been set down in another room, and its wheels felt nothing. In its belief it is still in the corridor, but the scan no longer fits the walls.
    pause: true
  - t: 8.5
    text: So it has scattered particles wherever the map would explain the scan. Rooms look alike, and several places fit. It drives on, to tell them apart.
    pause: true
  - t: 16
    text: Only one place goes on fitting. The robot has found itself, and plans a new path to its customer.
    try: Drag the robot somewhere else in the true world. Where does it take longest to recover?
