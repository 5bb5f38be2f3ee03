import os
import subprocess
import time

calls = 0


def echo(**kwargs):
    global calls
    calls += 1
    print("Output must not reach the channel")
    return {"kwargs": kwargs, "calls": calls}


def variable(name, pause=0):
    time.sleep(pause)
    return os.environ.get(name)


def divide():
    return 1 / 0


def unsendable():
    return object()


def sleep_in_child():
    subprocess.call(["sleep", "4321"])


def garble():
    import gc

    import agent

    wire = next(thing for thing in gc.get_objects() if isinstance(thing, agent.Wire))
    os.write(wire.output, b"\0\0\0\1\0\0\0\0?")
