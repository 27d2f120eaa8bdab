"""The private parts that the public modules are built from."""
