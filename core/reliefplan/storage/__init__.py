"""What Reliefplan keeps on disk: scenarios, fronts and the bundled areas. It never solves."""
