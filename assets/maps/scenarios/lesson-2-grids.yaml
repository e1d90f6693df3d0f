version: 1
title: Occupancy grids
map: office
mission: explore
robot: {model: courier, lidar: {beams: 90, range: 4}}
start: [1.2, 4, 0]
boxes:
  - {name: crate, at: [3.4, 4.45], size: [0.6, 0.6]}
events:
  - {t: 3, remove_box: crate}
set: {sim.realism: real}
captions:
  - t: 0
    text: The robot’s map is a grid of cells, all unknown at first. Each lidar beam is evidence that the cells along it are free, and that the cell where it ends is occupied.
    hide: [Frontiers, Particles, Believed trail, True trail, Uncertainty, Tracks, Trajectories]
    pause: true
  - t: 2.5
    text: Evidence adds up, scan after scan, and fills the gaps between the beams. The crate is only the side that faces the robot, with the unknown behind it. It is about to be taken away.
    try: Point at a cell of the belief to read its hits and misses.
    pause: true
  - t: 3.1
    text: Beams now pass where the crate stood. Each one counts against those cells, until they are believed to be free.
  - t: 15
    text: A grid assumes nothing about shapes, so walls, desks and round tables are all drawn by the same rule.
    try: Put down a box (3) in front of the robot and right-click it away. Raise lidar.noise, and watch the walls blur.
