"""The report of a dossier: its argument drawn, a view for each section, and its modules for gsn2x."""
