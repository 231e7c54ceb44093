"""The constant matrices of the step loop, laid out as it reads them."""
