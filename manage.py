#!/usr/bin/env python
from timetabling.cli import main

if __name__ == "__main__":
    main()
