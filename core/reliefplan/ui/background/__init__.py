"""Long work, done while the page stays usable."""
