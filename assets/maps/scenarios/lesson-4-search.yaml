version: 1
title: Dijkstra against A*
map: community
known_map: true
start: [12, 9.2, 0]
customers: [[19, 10.6]]
robot: {model: courier, max_speed: 0.3}
set: {sim.realism: real, planner: dijkstra}
events:
  - {t: 1, set: {planner: astar}}
captions:
  - t: 0.5
    text: Dijkstra’s algorithm looks at cells in order of their cost from the robot. It knows nothing of where the goal is, so it spreads in every direction. All that is shaded was searched.
    show: [Search]
    view: overlay
    hide: [Scan, Tour, Particles, Uncertainty, Trajectories]
    pause: true
  - t: 1.5
    text: A* adds to each cell’s cost an estimate of the cost still to go. So it leans towards the goal, and finds a path that is just as short from far fewer cells.
    pause: true
  - t: 5
    text: The estimate is never too high, which is why the path is still the best. It helps least where a wall makes the direct route a dead end.
    try: Pause, build a wall (5) across the path, and step on. Switch the planner in the Tune tab, or go through a search in the Steps tab.
