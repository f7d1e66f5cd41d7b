"""What every use case needs: the open office, rights, the clock, settings and paging."""
