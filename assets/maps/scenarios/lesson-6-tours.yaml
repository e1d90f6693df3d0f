version: 1
title: The best route against the greedy one
map: plaza
known_map: true
speed: 2
start: [13, 9, 0]
customers: [[15, 8], [14, 6], [12, 5], [9, 4], [3, 2], [15, 11]]
set: {sim.realism: real}
captions:
  - t: 0.2
    text: Six customers can be visited in 720 orders. The greedy tour, in purple, always goes to the nearest one left. It starts well, and then has to cross the whole square for the one that it passed over.
    show: [Greedy tour]
    hide: [Tour, Path, Goal, Scan, Particles, Uncertainty, Trajectories]
    pause: true
  - t: 1
    text: The robot works out the shortest of all the orders, shown dashed. It begins with a longer leg, and saves more than that later.
    try: Drag the customers about, and press . to plan again. How much worse can you make the greedy tour?
    show: [Tour]
    pause: true
  - t: 3
    text: The work of proving an order best doubles with each customer. Beyond 20, the robot settles for a good order, and says so in the panel.
    try: Click the floor to add customers as it drives.
    show: [Path, Goal]
