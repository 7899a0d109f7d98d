"""MHDP and the population methods that it is compared with."""
