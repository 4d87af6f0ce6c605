"""What is made by sampling a planet: meshes, maps, close-ups and thumbnails."""
