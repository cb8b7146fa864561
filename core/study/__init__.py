"""The paper's numerical study (its section V), rerun on freshly drawn days."""
