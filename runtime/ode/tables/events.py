"""Where an event function is sampled, in [-1, 1], and the matrix from there to its series."""

import numpy as np

from rdec.generated.gauss import EVENTS

from .lanes import by_columns

POINTS = np.array(EVENTS["points"])
TO_SERIES = by_columns(EVENTS["to_series"], spare=1)
