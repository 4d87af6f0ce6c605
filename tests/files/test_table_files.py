import pytest

from planet_addon.core import InputError, Recipe
from planet_addon.files.tables import read_table

CLEAN = """name,preset,seed,liquid.cover,body.radius_km,ring.enabled
Éden,terra,12345,0.55,6371.5,false
"Ash, II",moon,7,,1737,true
"""
EUROPEAN = """Name;Preset;Seed;Liquid Cover;Body Radius (km);Ring Enabled
Éden;Terra;12.345;0,55;6.371,5;FALSCH
Ash, II;MOON;7;;1.737;WAHR
"""
EXPECTED = [
    ("Éden", "terra", 12345, {"liquid.cover": 0.55, "body.radius_km": 6371.5}),
    ("Ash, II", "moon", 7, {"body.radius_km": 1737, "ring.enabled": True}),
]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "planets.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "planets.csv", "terra")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", ",,\r"),
        CLEAN.replace("\n", "\n,,,,,\n\n"),
        "Planets; a list by name,,,,,\n\n" + CLEAN,
        "Name\n" + CLEAN,
        CLEAN + CLEAN.partition("\n")[0],
        CLEAN.replace("0.55", " 55% ").replace("12345", '"12,345"').replace('II"', 'II" '),
        CLEAN.replace("enabled", "enabled,Notes,#owner").replace("true", "true,dusty,Kim"),
        EUROPEAN,
        "sep=;\n" + EUROPEAN.replace("12.345", "12\N{NO-BREAK SPACE}345"),
        EUROPEAN.replace(";", "\t"),
    ],
)
def test_every_way_of_saving_gives_the_same_planets(read, text, encoding):
    assert [(row.name, row.recipe) for row in read(text, encoding)] == [
        (name, Recipe.preset(preset, seed).with_values(values))
        for name, preset, seed, values in EXPECTED
    ]


def test_a_single_column_may_have_decimal_commas(read):
    assert [row.recipe.liquid.cover for row in read("liquid.cover\n0,25\n0,5")] == [0.25, 0.5]


def test_a_height_map_is_looked_for_beside_the_table(read, tmp_path):
    (row,) = read("world.heightmap\nmars.png")
    assert row.recipe.world.heightmap == str(tmp_path / "mars.png")
    assert row.recipe.terrain.source == "heightmap"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("name,seed\n", "no rows"),
        (
            "name,liquid.covr\na,1",
            "line 1: unknown column 'liquid.covr'; did you mean 'liquid.cover'",
        ),
        ("seed,Seed\n1,2", "given twice"),
        ("name,liquid.cover\n\na,0,5", "line 3: '5' is under no heading"),
        ('name,seed\n"a,1\nb,2', "line 2: not valid CSV"),
        ("name;body.radius_km\na;6.371", "write 6371 or 6.3710"),
        ('name,body.radius_km\na,"6,371"', "two ways"),
        ("name,seed\na,1\nTotal,1", "line 3: 'Total' looks like a row of totals"),
        ("name,seed\n" + "a,x\n" * 5, "line 4: seed must be .*; and 2 more"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
