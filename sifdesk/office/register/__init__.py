"""The register of insureds and their land."""
