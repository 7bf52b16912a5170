"""A user's own method: found, sent to a process of its own, timed, and checked."""
