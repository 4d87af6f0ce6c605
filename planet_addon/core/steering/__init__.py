"""How an artist directs a planet: placed features and guides. Each subject gives them effect."""
