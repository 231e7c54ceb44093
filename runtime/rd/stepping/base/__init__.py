"""What all parts of a step share: residuals, the mass matrix, and the run's accounts."""
