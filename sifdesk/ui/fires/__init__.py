"""The Fires screen."""
