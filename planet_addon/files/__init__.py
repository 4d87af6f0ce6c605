"""Recipes, images and height maps on disk. No bpy."""
