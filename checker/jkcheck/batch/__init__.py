"""Many files and many cores: tasks, processes and the census."""
