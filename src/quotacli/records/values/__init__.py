"""The third step: from a cell to a number, a date, a region, a sex or an age."""
