"""Letters as A4 PDFs, in the language of the insured."""
