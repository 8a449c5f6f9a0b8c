"""The binary formats of NumPy, MATLAB, HDF5 and Excel."""
