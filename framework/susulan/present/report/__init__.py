"""Reports as web pages and as Word documents. Nothing here runs an analysis."""
