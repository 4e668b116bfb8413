#!/usr/bin/env python3
"""Runs Cairn in place of Fast Downward, for callers that start the driver with a Python interpreter.

The binary is the copy that build.py made, or else $CAIRN_PLAN, or else plan on the PATH.
"""

import os
import sys
from pathlib import Path

copy = Path(__file__).parent / "builds/release/bin/downward"
plan = str(copy) if copy.exists() else os.environ.get("CAIRN_PLAN") or "plan"
try:
    os.execvp(plan, [plan, "--format=downward", *sys.argv[1:]])
except OSError as error:
    print(f"cannot run {plan} ({error.strerror}): put it on the PATH, or name it in $CAIRN_PLAN", file=sys.stderr)
    sys.exit(35)  # Fast Downward's code for a fault of its driver
