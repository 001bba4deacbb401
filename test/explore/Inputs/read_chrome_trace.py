"""Checks the form of a Chrome trace, and prints its instants, then its slices."""

import json
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    trace = json.load(file)
events = trace["traceEvents"]
names = {event["tid"]: event["args"]["name"] for event in events if event["name"] == "thread_name"}
print("version {version}: {outcome}".format(**trace["otherData"]))

instants = [event for event in events if event["ph"] == "i"]
assert instants == sorted(instants, key=lambda event: event["ts"])
for event in instants:
    print(f"{names[event['tid']]}: {event['name']} at", "{file}:{line}".format(**event["args"]))

ends = {}
for event in sorted((event for event in events if event["ph"] == "X"), key=lambda e: e["tid"]):
    assert event["dur"] >= 0 and event["ts"] >= ends.get(event["tid"], 0) - 0.002, event
    ends[event["tid"]] = event["ts"] + event["dur"]
    print(names[event["tid"]], "was", event["name"])
