"""Turns a result into a report.

`wording` has the sentences, and `content` arranges them as a list of `blocks`. `text` and `html` each render any such
list. `json` is made straight from the result, and takes only its messages from `wording`.
"""
