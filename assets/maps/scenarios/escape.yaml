version: 1
title: Find the door of an unknown zig-zag room, among moving cylinders
map: zigzag
mission: escape
known_map: false
robot: {model: courier, radius: 0.2}
start: [2.7, 3, 0]
movers:
  - {kind: patrol, route: [[5, 2.4], [5, 3.65]], radius: 0.15, speed: 0.15}
  - {kind: patrol, route: [[4.6, 5.65], [5.4, 4.35]], radius: 0.15, speed: 0.15}
  - {kind: patrol, route: [[5.6, 7.6], [5.6, 6.35]], radius: 0.15, speed: 0.15}
set: {sim.realism: real, controller: forces, planner: prm, prm.milestones: 800, prm.area: 8, planner.walls: lines}
