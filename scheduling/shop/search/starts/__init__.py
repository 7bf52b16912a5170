"""First schedules: dispatching, insertion and beam search."""
