"""Each browser's work, kept between visits. docs/kept-work.md describes it."""
