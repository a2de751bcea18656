"""Which plans are best."""
