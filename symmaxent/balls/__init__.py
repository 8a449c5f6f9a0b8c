"""Ball arithmetic: precision, exact conversion, printing and Hermitian spectra."""
