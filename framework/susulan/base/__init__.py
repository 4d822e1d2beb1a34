"""What every room needs: errors, units, files and checks on arguments."""
