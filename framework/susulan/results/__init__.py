"""Result types and the HDF5 file."""
