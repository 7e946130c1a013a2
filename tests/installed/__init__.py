"""Real processes in scratch installations."""
