"""Many files and many cores: jobs, processes and the census."""
