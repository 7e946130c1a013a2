"""The change record, who may do what, and the admin, API and command bases that keep both."""
