import ast
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from planet_addon import core
from planet_addon.core import Recipe, build
from planet_addon.core.engine.fields import FIELDS, GROUPS
from planet_addon.core.engine.layers import Layer, LayerError, check_stack, evaluate, layers_for
from planet_addon.core.engine.sampler import Sampler
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import even_directions
from planet_addon.core.recipe.sections.landforms import Landforms
from planet_addon.core.rocky import stack

AT = Samples(even_directions(200), 0.01)


def layer(name, body=None, **declared):
    def call(self, at, fields):
        return body(fields) if body else dict.fromkeys(self.writes, at.points[2])

    members = {key: tuple(names.split()) for key, names in declared.items()}
    return dataclass(frozen=True)(type(name, (Layer,), members | {"__call__": call}))()


GROUND = layer("Plain", writes="height")


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ([layer("Dunes", reads="hieght")], "Dunes names an unknown field 'hieght'.*'height'"),
        ([layer("Dunes", writes="colour")], "Dunes names an unknown field 'colour'.*'color'"),
        ([layer("Dunes", reads="height"), GROUND], "Dunes reads 'height', so must follow Plain"),
        ([layer("Dunes", may_read="height"), GROUND], "Dunes reads 'height', so must follow"),
        ([GROUND, layer("Dunes", reads="water")], "Dunes reads 'water', which no layer below"),
        ([GROUND, layer("Dunes", lambda f: f["height"])], "Dunes reads 'height', but declares"),
        ([GROUND, layer("Dunes", lambda f: "heigt" in f)], "Dunes reads 'heigt', but declares"),
        ([GROUND, layer("Dunes", lambda f: f.get("heigt"))], "Dunes reads 'heigt', but declares"),
        ([layer("Dunes", lambda f: {"snow": 0})], "Dunes returns ..snow.., but `writes` ..$"),
        ([layer("Dunes", lambda f: {}, writes="snow")], "Dunes returns .., but `writes` ..snow"),
        ([layer("Sum", uses_up="height"), GROUND], "Plain writes 'height', so must precede Sum"),
    ],
)
def test_a_wrong_name_or_order_names_the_layer(layers, message):
    with pytest.raises(LayerError, match=message):
        check_stack(layers)


def test_a_wrong_layer_fails_the_build_itself(monkeypatch):
    wrong = layer("Dunes", lambda fields: fields["colour"], reads="color")
    monkeypatch.setattr(stack, "regolith_layers", lambda recipe: (wrong,))
    with pytest.raises(LayerError, match="Dunes reads 'colour'"):
        build(Recipe.preset("earthlike"))


@pytest.mark.parametrize("preset", ["martian", "volcanic", "europan", "icy", "saturn", "venusian"])
def test_each_field_needs_only_the_layers_that_it_is_said_to(preset):
    layers = build(Recipe.preset(preset)).layers
    for name, values in evaluate(layers, AT).items():
        assert np.array_equal(evaluate(layers_for(layers, [name]), AT)[name], values)


def test_an_edit_skips_a_later_layer_that_does_not_depend_on_it():
    runs = []
    snow = layer("Snow", lambda fields: runs.append(1) or {"snow": AT.points[0]}, writes="snow")
    sampler = Sampler(AT.points, AT.spacing, remembers=True)
    for ground in (GROUND, layer("Hills", writes="height")):
        finish(sampler.fields([ground, snow], ["height", "snow"]))
    assert runs == [1]


def all_layers(kind=Layer):
    for each in kind.__subclasses__():
        yield from [each] * each.__module__.startswith("planet_addon")
        yield from all_layers(each)


def test_each_field_is_declared_once_and_written_by_a_layer():
    assert sum(map(len, GROUPS.values())) == len(FIELDS)
    assert {name for each in all_layers() for name in each.writes} == FIELDS.keys()


def test_no_two_classes_of_the_core_share_a_name():
    trees = (ast.parse(f.read_text("utf-8")) for f in Path(core.__file__).parent.rglob("*.py"))
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("model", ["aged", "sculpted"])
def test_each_landform_stands_alone(model):
    amounts = [f"landforms.{name}" for name, value in vars(Landforms()).items() if value == 0]
    none = dict.fromkeys([*amounts, "craters.density", "craters.basins", "craters.maria"], 0)
    bare = Recipe.preset("europan").with_values(none | {"landforms.model": model})
    for key in amounts:
        layers = build(bare.with_values({key: 1})).layers
        assert np.isfinite(evaluate(layers, AT)["color"]).all(), key
