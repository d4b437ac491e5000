"""The verdict, the confidence and the digest that a report shows, read from its words whatever template made it.

Each has a module that finds two things. What is `stated` carries a label or a form that leaves no doubt. What is
`hinted` is looser, and is read only where a package's own templates may word things in any way.
"""
