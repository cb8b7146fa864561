"""Ruin and recreate by strings (Christiaens and Vanden Berghe, 2020), with lateness priced exactly."""
