version: 1
title: A small office, with three desks to deliver to
map: office
speed: 2
start: [1.2, 4, 0]
customers: [[1, 2], [9, 1.2], [5.4, 7.2]]
boxes:
  - {name: crate, at: [9, 4.2], size: [0.5, 0.5]}
movers:
  - {kind: walk, count: 2, radius: 0.2, speed: 0.3}
set: {sim.realism: real}
