"""Jobs on whole lists: link two, find the duplicates in one, and measure on labelled rows."""
