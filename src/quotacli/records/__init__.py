"""Users' files into tidy data frames, in steps: `file`, `layout`, `values`, `kinds` and `checks`.

`proposal` takes a first look at a file of which nothing is known, for `init --from`.
"""
