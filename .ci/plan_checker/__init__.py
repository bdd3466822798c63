"""Checks an exported plan against the published feed, reading nothing but GTFS.

It is written from the manual and shares no code with the product, so that a
mistake in one shows as a difference from the other.
"""
