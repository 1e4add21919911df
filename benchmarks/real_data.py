"""Navigation and perception on other people's recordings. docs/real_data.md gives the method."""

import sys
from itertools import chain

from benchmarks import _planning_rows, _slam_rows, _vision_rows
from benchmarks.support import print_table, shared_data

if __name__ == "__main__":
    data = shared_data()
    if data is None:
        sys.exit("the public recordings are absent: set SARAS_DATA to their folder")
    rows = chain(_slam_rows.rows(data), _planning_rows.rows(data), _vision_rows.rows())
    print_table(("what", "measured", "target"), rows)
