"""How several processes share a run. One process is the simplest case of it."""
