"""A second witness: it judges what layerbound finally prints, against truth from mpmath.

A case depends on its seed alone (`cases`). It takes a problem with a manufactured solution from
one of the `families`, puts it in other `clothes`, and hands it to the product through one of the
`doors`. What comes back is a list of claims, which the `judges` compare with the `truth`.
Only the doors touch the product.
"""
