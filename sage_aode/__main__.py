"""``python -m sage_aode`` is the command ``sage-aode``."""

import sys

from .command import main

if __name__ == "__main__":
    sys.exit(main())
