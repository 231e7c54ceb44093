"""What the `derive` command does around the library: options, output, progress."""
