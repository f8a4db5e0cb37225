"""What every part of the package needs, and no part of the course is about."""
