version: 1
title: Glass, a low obstacle, a keep-out zone and a wrong start
map: room.yaml
known_map: true
start: [1.5, 1.5, 0]
believed_start: [1.6, 1.45, 3]
customers: [[6.3, 1.6]]
glass:
  - {from: [3, 3], to: [5, 4]}
low_obstacles:
  - [2, 4, 2.6, 4.3]
keep_out:
  - [3.5, 1, 4.8, 2]
set: {sim.motor_lag: 0.05, sim.realism: real}
