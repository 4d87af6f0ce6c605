import json
import tomllib

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from planet_addon.core import InputError, Recipe
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.files.recipes import LARGEST_RECIPE, read_recipe, write_recipe
from planet_addon.files.values import parse_value

seeded = settings(max_examples=40, derandomize=True, deadline=None, database=None)
each_suffix = pytest.mark.parametrize("suffix", [".json", ".toml"])
TEXTS = {
    ".json": '{\n"preset": "earthlike",\n"seed": 5\n}\n',
    ".toml": '# Планета\npreset = "earthlike"\nseed = 5\n',
}
SHARE = st.floats(0, 1)
COLOR = st.tuples(SHARE, SHARE, SHARE)


def allowed(parameter):
    low, high = parameter.limits
    return {
        "float": st.floats(low, high),
        "int": st.integers(int(low), int(high)),
        "bool": st.booleans(),
        "choice": st.sampled_from([name for name, _ in parameter.choices] or [""]),
        "color": COLOR,
        "features": st.just([]),
        "gradient": st.lists(st.tuples(SHARE, COLOR), min_size=1, max_size=4),
    }.get(parameter.kind, st.just(""))


@each_suffix
@pytest.mark.parametrize("name", presets())
def test_presets_round_trip_with_every_value_written(tmp_path, name, suffix):
    path = tmp_path / f"p{suffix}"
    write_recipe(Recipe.preset(name), path)
    assert read_recipe(path) == Recipe.preset(name)
    data = (json if suffix == ".json" else tomllib).loads(path.read_text())
    assert all(
        key.split(".")[-1] in (data[key.split(".")[0]] if "." in key else data)
        for key in all_parameters()
    )


@each_suffix
@settings(seeded, max_examples=15)
@given(values=st.fixed_dictionaries({key: allowed(p) for key, p in all_parameters().items()}))
def test_any_recipe_round_trips(tmp_path_factory, suffix, values):
    path, recipe = tmp_path_factory.getbasetemp() / f"any{suffix}", Recipe().with_values(values)
    write_recipe(recipe, path)
    assert read_recipe(path) == recipe


@each_suffix
@seeded
@given(name=st.text("a .'\"#=[{\t\n\x01\x85\u2028é星🪐", max_size=9))
@example(name='\x7f "惑星" 🪐\r\n')
def test_a_height_map_of_any_name_is_found_beside_the_recipe(tmp_path_factory, suffix, name):
    path = tmp_path_factory.getbasetemp() / f"named{suffix}"
    write_recipe(Recipe().with_values({"world.heightmap": f"{name}.png"}), path)
    assert read_recipe(path).world.heightmap == str(path.with_name(f"{name}.png"))


@each_suffix
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_files_are_read_however_an_editor_saved_them(tmp_path, suffix, line_end, encoding):
    path = tmp_path / "recipe.txt"
    path.write_bytes(TEXTS[suffix].replace("\n", line_end).encode(encoding))
    assert read_recipe(path) == Recipe.preset("earthlike", seed=5)


BAD_FILES = {
    "is empty": ("p.json", b" \n"),
    "is not valid JSON: .*line 2": ("p.json", b'{"seed": 1\n"kind"}'),
    "is not valid TOML: .*line 1": ("p.toml", b"seed = = 1"),
    "seed is given twice": ("p.json", b'{"seed": 1, "seed": 2}'),
    "must be a table": ("p.json", b"[]"),
    "seed must be a whole number .* not nan": ("p.json", b'{"seed": NaN}'),
    "is nested too deeply": ("p.json", b"[" * 200_000),
    "line 2: not Unicode text": ("p.toml", b"seed = 1\n# caf\xe9"),
    "is larger than the limit": ("p.json", b" " * (LARGEST_RECIPE + 1)),
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_a_bad_file_is_named_with_its_fault(tmp_path, message):
    name, data = BAD_FILES[message]
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read_recipe(tmp_path / name)


def test_missing_files_and_unknown_endings_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*p\.json: No such file"):
        read_recipe(tmp_path / "p.json")
    with pytest.raises(InputError, match=r"must end in \.json or \.toml, not 'p\.yaml'"):
        write_recipe(Recipe(), tmp_path / "p.yaml")


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("seed", " +12 ", 12),
        ("seed", "1e3", 1000),
        ("terrain.warp", ".5", 0.5),
        ("world.lowest", "\N{MINUS SIGN}200", -200),
        ("mesh.flat", "Yes", True),
        ("mesh.flat", "off", False),
        ("kind", "Gas", "gas"),
        ("colors.low_land", "#FF0000", (1, 0, 0)),
        ("colors.low_land", "(0, 0.5, 1)", (0, 0.5, 1)),
        ("colors.gradient", '[[0.5, "#0000ff"]]', ((0.5, (0, 0, 1)),)),
    ],
)
def test_values_are_read_as_people_type_them(key, text, value):
    assert parse_value(key, all_parameters()[key], text) == value


@settings(seeded, max_examples=300)
@given(
    st.sampled_from(["seed", "terrain.warp", "mesh.flat", "colors.low_land", "colors.gradient"]),
    st.text('0123456789+-.,e[]{}"#naif \n', max_size=10),
)
def test_any_typing_gives_a_usable_value_or_one_line_with_the_range(key, text):
    try:
        value = parse_value(key, all_parameters()[key], text)
    except InputError as error:
        message = str(error)
    else:
        assert Recipe().with_values({key: value}).value(key) == value
        return
    assert message.startswith(f"{key} must be {all_parameters()[key].expected}")
    assert "\n" not in message
