"""Conservation laws, with their entropies and waves."""
