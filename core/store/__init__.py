"""What outlives a day: customers, standing orders and answers, in one SQLite file."""
