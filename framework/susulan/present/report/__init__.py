"""Reports as web pages. Nothing here runs an analysis."""
