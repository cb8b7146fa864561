"""The day, the plan and the rules between them. Frozen data; units are stated in `units`."""
