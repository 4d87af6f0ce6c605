"""The kinds of file that Blender writes for us, known here so that a name is checked without it."""

FILM = ".mp4"
PICTURE_FORMATS = {
    ".png": "PNG",
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".webp": "WEBP",
    ".tif": "TIFF",
    ".exr": "OPEN_EXR",
    FILM: "FFMPEG",
}

TEXTURED_FORMATS = (".glb", ".usdz", ".fbx", ".obj")
MODEL_FORMATS = (*TEXTURED_FORMATS, ".ply", ".stl")
