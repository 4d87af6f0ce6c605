"""Arrays to Blender data: meshes, materials, the studio, renders and exports. No UI."""
