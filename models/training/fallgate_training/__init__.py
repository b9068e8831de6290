"""Fits Fallgate's models to the arrays that `fallgate export` writes."""
