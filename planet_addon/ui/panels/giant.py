"""Sub-panels of a gas giant."""

from typing import Any

from .drawing import fields, gradient, number, subpanel


def is_giant(settings: Any) -> bool:
    return settings.kind == "gas"


@subpanel("Bands", is_giant)
def bands(layout: Any, settings: Any) -> None:
    fields(layout, settings.bands, "count", "variation", "steepness", "contrast")
    fields(layout, settings.bands, "tropics", "stripes")
    fields(layout, settings.bands, "waviness")
    fields(layout, settings.bands, "fuzziness", active=settings.bands.waviness)
    number(layout, settings.terrain, "amplitude", label="Cloud Relief")


@subpanel("Colours", is_giant)
def palette(layout: Any, settings: Any) -> None:
    layout.row().prop(settings.bands, "palette_source", expand=True)
    if settings.bands.palette_source == "gradient":
        gradient(layout, settings, "bands.palette")
    layout.operator("planet.palette_from_picture", text="From Picture...", icon="IMAGE_DATA")
    fields(layout, settings.bands, "haze")
    hazy = settings.bands.haze or settings.flow.festoons
    fields(layout, settings.bands, "haze_color", active=hazy)
    fields(layout, settings.bands, "limb_darkening", "glow")


@subpanel("Flow", is_giant)
def flow(layout: Any, settings: Any) -> None:
    flow = settings.flow
    fields(layout, flow, "model")
    fields(layout, flow, "strength")
    fields(layout, flow, "jets", "turbulence", "eddy_size", active=flow.strength)
    fields(layout, flow, "clouds", "white_clouds", "festoons", active=flow.strength)


@subpanel("Storms", is_giant)
def storms(layout: Any, settings: Any) -> None:
    storms = settings.storms
    fields(layout, storms, "size")
    fields(layout, storms, "latitude", "longitude", "collar", "color", active=storms.size)
    if (
        settings.flow.model == "weather"
        and storms.size
        and not (storms.latitude or storms.longitude)
    ):
        layout.label(text="At 0, 0 the seed places it", icon="INFO")
    fields(layout, storms, "ovals", "cyclones", "hexagon")


GIANT_PANELS = (bands, palette, flow, storms)
