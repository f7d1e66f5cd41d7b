"""Stations and what they have exchanged."""
