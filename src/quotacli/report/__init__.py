"""Terminal tables, export formats, figures and the HTML page."""
