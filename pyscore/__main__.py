"""`python -m pyscore`."""

import sys

from pyscore.cli import main

sys.exit(main())
