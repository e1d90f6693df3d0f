version: 1
title: The robot has a map of the maze, but must first find out where it is
map: maze
known_map: true
robot: {model: mbot}
start: [2.275, 1.775, 90]
customers:
  - {name: Home, at: [0.275, 0.275]}
set: {sim.realism: real, map.resolution: 0.05, start_pose: unknown}
