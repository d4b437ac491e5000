"""The layouts in which a record is not simply one result: whole files, running totals, events and exit statuses."""
