"""The second step: which rows and columns hold what. Every guess about layout is here.

Add a new guess to `records/proposal` instead, where `init --from` writes it out for the user.
"""
