#!/usr/bin/env python3
"""Wander without touching a wall, one tick at a time.

Start `gridrover serve office`, then run: python3 wander.py [URL]
"""

import json
import math
import sys
import urllib.request
from typing import Any

URL = sys.argv[1] if len(sys.argv) > 1 else "http://localhost:50000"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
SIDE_MARGIN = 0.1  # metres kept free on each side of the robot
STOP_DISTANCE = 0.7  # metres from an obstacle at which the robot turns

State = dict[str, Any]


def post(route: str, **body: float) -> State:
    """Send a request, and return the state that it leads to."""
    with DIRECT.open(f"{URL}/v1/{route}", json.dumps(body).encode()) as reply:
        state: State = json.load(reply)
    return state


def room_ahead(state: State) -> float:
    """Return how far the robot can go straight on."""
    scan = state["scan"]
    half_width = state["robot"]["radius"] + SIDE_MARGIN
    hits = [(r * math.cos(a), r * math.sin(a)) for a, r in zip(scan["angles"], scan["ranges"]) if r is not None]
    return min((x for x, y in hits if x > 0 and abs(y) < half_width), default=math.inf)


state = post("reset", seed=1)
for _ in range(100):
    if room_ahead(state) > STOP_DISTANCE:
        state = post("step", ticks=2, speed=0.4, turn=0)
    else:
        state = post("step", ticks=2, speed=0, turn=1.2)

pose, truth = state["pose"], state["truth"]
print(f"At {pose['x']:.2f}, {pose['y']:.2f} after {state['time']:.1f} s, with {truth['wall_contacts']} wall contacts")
