"""`assure plan`: how much testing a requirement will take, before any has run."""
