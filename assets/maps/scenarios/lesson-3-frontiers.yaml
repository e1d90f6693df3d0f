version: 1
title: Frontiers, or where to look next
map: office
mission: explore
speed: 2
robot: {model: courier, lidar: {range: 3}}
start: [5.4, 4, 0]
set: {sim.realism: real, explorer: nearest}
captions:
  - t: 0
    text: This robot sees only 3 m, and has to map the whole floor. Where should it go?
    hide: [Particles, Believed trail, Uncertainty, Trajectories]
  - t: 1.5
    text: The green dots are frontiers, where known floor meets the unknown. Whatever is still to be seen lies beyond one of them, so it heads for the nearest.
    hide: [Scan]
    pause: true
  - t: 12
    text: As it draws near, a frontier retreats, or ends at a wall and is gone. Then it chooses again.
  - t: 40
    text: Nearest first is simple, but leaves corners that it must come all the way back for. When no frontier is left, the map is complete.
    try: Note the time at the end. Press R, choose another explorer in the Tune tab, and compare.
