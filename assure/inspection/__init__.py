"""`assure inspect`: what a file holds, a draft campaign for it, and how a case's records were judged."""
