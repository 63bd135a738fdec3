"""Read a network from a file as people save it, and write a schedule for a spreadsheet.

Reading takes four steps: `decode` makes grids of text, `find` locates the table, `lists`,
`matrices` or `tntp` interprets it as a listing of lanes, and `build` makes the network.
"""

from .read import ReadWarning, read_network
from .write import write_schedule

__all__ = ["ReadWarning", "read_network", "write_schedule"]
