"""The documents that an exchange sends: the package, the market notice and the weekly notice."""
