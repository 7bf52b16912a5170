"""Ruin and recreate on the partial schedule, which takes every rule."""
