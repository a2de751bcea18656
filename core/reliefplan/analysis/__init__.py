"""What a plan means for people, and how it compares with others."""
