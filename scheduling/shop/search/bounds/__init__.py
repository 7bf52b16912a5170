"""Provers and lower bounds."""
