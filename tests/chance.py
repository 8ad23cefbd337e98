"""For the generators of random designs."""


def maybe(rng, chance, **keys):
    return keys if rng.random() < chance else {}
