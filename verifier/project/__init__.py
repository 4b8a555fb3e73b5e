"""Work on many cases and their files, which any front end needs: batches, tables of results, resized cases."""
