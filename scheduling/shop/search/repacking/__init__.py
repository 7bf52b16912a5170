"""Annealing for due dates: jobs are taken out, and pushed back in between the others."""
