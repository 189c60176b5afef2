"""Excel workbooks, new and old, read as a person reads them."""
