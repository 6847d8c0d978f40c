"""The kernels behind `rmtnum.kernels`."""
