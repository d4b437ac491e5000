"""One module for each section of the report. A view is plain, typed data: it decides, and a template lays it out."""
