"""The register, beyond the books."""
