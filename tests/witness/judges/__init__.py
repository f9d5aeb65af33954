"""Each judge takes the truth and a claim, and raises `Objection` if the claim is false."""
