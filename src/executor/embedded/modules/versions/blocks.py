"""How much of the disk files take."""

import os
from typing import List


def count(paths: List[str]) -> List[int]:
    return [os.lstat(path).st_blocks for path in paths]
