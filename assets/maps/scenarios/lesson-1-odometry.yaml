version: 1
title: Why odometry drifts
map: office
known_map: true
speed: 2
robot: {model: courier, odometry: {wheel_error: 0.02}}
start: [1.2, 4, 0]
customers: [[10.8, 4.2], [9.4, 7.2], [9, 1.2], [1, 2]]
captions:
  - t: 0
    text: Odometry works out where the robot is by counting the turns of its wheels. The purple ring is that estimate. For now it is right on the robot.
    show: [Odometry trail]
    hide: [Scan, Tour, Particles, Believed trail, Uncertainty]
    pause: true
  - t: 8
    text: No two wheels are quite the same size, and they slip. So the counted heading is a little wrong, and every further metre turns that into an error of position.
  - t: 32
    text: Nothing ever corrects the count, so the errors pile up. The dotted trail now goes through walls, where the robot (grey trail) has never been.
  - t: 48
    text: The robot is not fooled, because it matches each lidar scan to its map. Its believed trail, in blue, stays on the true one.
    try: Press R, set the estimator to odometry in the Tune tab, and see it get lost.
    show: [Believed trail, Scan]
