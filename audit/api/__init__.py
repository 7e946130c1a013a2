"""The bases of the REST API: one way to authorise, write, page and fail."""
