version: 1
title: Explore a gated community among its people, then deliver to five homes
map: community
speed: 4
start: [2.2, 10, 0]
customers:
  - {name: Ada, at: [3.2, 3.8]}
  - {name: Bo, at: [15.4, 16.2]}
  - {name: Cleo, at: [27, 3.8]}
  - {name: Dev, at: [10.4, 9.2]}
  - {name: Emi, at: [26.8, 16.2]}
boxes:
  - {name: crate, at: [9, 5.8], size: [0.7, 0.7]}
  - {name: van, at: [20.5, 14.35], size: [1.8, 0.9]}
  - {name: bin, at: [25.3, 9], size: [0.6, 0.6]}
movers:
  - {kind: walk, count: 4, radius: 0.2, speed: 0.3}
  - {kind: patrol, count: 2, route: [[3.6, 7], [26.6, 7], [26.6, 13], [3.6, 13]], radius: 0.22, speed: 0.5}
set: {sim.realism: real}
