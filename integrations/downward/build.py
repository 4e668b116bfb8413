#!/usr/bin/env python3
"""Gives this folder the layout of a built Fast Downward, which Downward Lab expects of a revision.

It copies $CAIRN_PLAN, or else plan on the PATH, so an experiment keeps the binary that it began with.
"""

import os
import shutil
import sys
from pathlib import Path

plan = shutil.which(os.environ.get("CAIRN_PLAN") or "plan")
if plan is None:
    sys.exit("cannot find plan: put it on the PATH, or name it in $CAIRN_PLAN")
here = Path(__file__).parent
for folder in "src", "builds/release/bin":
    (here / folder).mkdir(parents=True, exist_ok=True)
shutil.copy(plan, here / "builds/release/bin/downward")
