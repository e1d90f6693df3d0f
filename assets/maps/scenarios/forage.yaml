version: 1
title: A Khepera with infrared sensors gathers food on a table top that it knows
map: arena
mission: forage
known_map: true
time_limit: 1200
speed: 4
robot: {model: khepera}
start: [0.17, 0.17, 90]
nest: [0.17, 0.17]
food: [[0.14, 0.86], [0.72, 0.22], [0.76, 0.82], [1.34, 0.52]]
rounds: 3
set: {sim.realism: real}
