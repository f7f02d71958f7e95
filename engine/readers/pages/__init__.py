"""Documents whose text has places on a page: PDFs, and what is recognised in a picture."""
