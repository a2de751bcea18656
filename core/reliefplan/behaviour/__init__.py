"""Where people go under one plan."""
