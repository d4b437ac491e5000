"""Arguments in Goal Structuring Notation (GSN). This package knows nothing of cases or dossiers.

`graph` holds an argument, and `gsn2x` writes it for that tool. Drawing takes four steps: `shapes` fits each element's
text into its outline, `layout` arranges one diagram, `splitting` shares a large argument among several diagrams, and
`picture` turns each into SVG paths and labels.

Nothing is imported here, so that reading an argument does not load the drawing code and its fonts.
"""
