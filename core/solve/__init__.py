"""Planning a day. `supervisor.solve` is the way in."""
