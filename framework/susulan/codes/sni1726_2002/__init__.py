"""SNI 03-1726-2002, the Indonesian seismic standard of six zones."""
