"""A problem as the data that matching, the search and the exact model share."""
