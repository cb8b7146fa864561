"""Places and areas on the earth: towns, outlines, zones and the flat map."""
