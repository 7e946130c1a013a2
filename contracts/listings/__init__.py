"""The months and strikes actually listed: when they are due, adding them, and reading them back."""
