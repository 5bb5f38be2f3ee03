"""Prints the set operations on each pair of lists on standard input, in Python's order."""

import json
import sys

pairs = [(set(a), set(b)) for a, b in json.load(sys.stdin)]
json.dump([[list(a | b), list(a & b), list(a - b), list(a ^ b)] for a, b in pairs], sys.stdout)
