"""One step in time: its size, its sweeps and its relaxation."""
