"""The Crop year screen."""
