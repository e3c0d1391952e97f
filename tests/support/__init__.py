"""Builders, clients and servers that several test modules share."""
