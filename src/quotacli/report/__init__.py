"""One subpackage a command. Import figures only where one is drawn: Matplotlib is slow to load."""
