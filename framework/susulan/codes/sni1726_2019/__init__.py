"""SNI 1726:2019, the Indonesian seismic standard modelled on ASCE 7-16."""
