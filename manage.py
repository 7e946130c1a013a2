#!/usr/bin/env python
from strikebook.cli import main

if __name__ == "__main__":
    main()
