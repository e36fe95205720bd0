"""Stand-ins for the kernel and for time, and the steps that a user takes."""
