"""The pattern of a postcode, for the importer's tests of a column's look."""

from core.geo.addresses import POSTCODE

__all__ = ["POSTCODE"]
