"""What is said about plans, the same wherever they are shown."""
