"""Fire reports, inspections and visits."""
