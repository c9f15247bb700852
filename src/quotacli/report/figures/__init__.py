"""Figures. Import these only where one is drawn: Matplotlib is slow to load."""
