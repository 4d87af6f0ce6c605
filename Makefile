# The bpy wheels exist for these two Pythons only: 4.2 to 5.0 for 3.11, later ones for 3.13.
PYTHON ?= $(shell sh scripts/find_python.sh 3.11 3.13)
VENV ?= .venv
BIN = $(VENV)/bin
PIP = -m pip install --quiet --disable-pip-version-check
# For example: make test VENV=.venv-4.2 PINS="bpy==4.2.*"
PINS ?=
EXTRAS ?= blender,test
TESTS ?=
# The tests run in two halves at once, unless an outer make is sharing out the cores.
JOBS = $(if $(findstring jobserver,$(MAKEFLAGS)),,-j2)
ZIP = dist/planet_addon.zip
# Otherwise every process that a test or benchmark starts would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow test-first-half test-second-half lint zip bench gallery tutorials docs test-desktop

demo: $(VENV)/ready
	$(BIN)/planetgen batch --preset earthlike,icy,fiery,jovian,neptunian,terra --do render \
		--size 640 --samples 12 -o build/demo

test: $(VENV)/ready tests/node_modules
ifeq ($(TESTS),)
	$(MAKE) --no-print-directory $(JOBS) test-first-half test-second-half
else
	$(BIN)/python -m pytest -q $(PYTEST_MARKS) $(TESTS)
endif

FIRST_HALF = tests/core tests/files tests/released tests/project tests/cli/batch
SLOW_FIRST_HALF = $(addprefix tests/core/,engine recipe rocky) $(wildcard tests/core/test_*.py) tests/scene

test-first-half:
	$(BIN)/python -m pytest -q $(PYTEST_MARKS) $(FIRST_HALF)

test-second-half:
	$(BIN)/python -m pytest -q $(PYTEST_MARKS) $(addprefix --ignore=,$(FIRST_HALF))

test-slow:
	PYTEST_MARKS="-m slow" $(MAKE) --no-print-directory test FIRST_HALF="$(SLOW_FIRST_HALF)"

test-desktop: zip
	$(BIN)/python -m pytest -q -m "desktop or eevee"

lint: .venv-lint/ready
	.venv-lint/bin/ruff check .
	.venv-lint/bin/ruff format --check .
	.venv-lint/bin/mypy
	.venv-lint/bin/lint-imports

zip: $(VENV)/ready
	$(BIN)/python scripts/build_zip.py $(ZIP)

bench: $(VENV)/ready
	$(BIN)/python -m benchmarks $(ONLY)

gallery: $(VENV)/ready
	$(BIN)/python scripts/gallery.py $(ONLY)
ifdef BLENDER
	$(BIN)/python scripts/build_zip.py $(ZIP)
	$(BIN)/python scripts/sidebar_picture.py $(ZIP) docs/gallery/sidebar.jpg
endif

# Needs BLENDER, Xvfb, xdotool, ImageMagick and Tesseract. For one page: make tutorials ONLY=sketch
tutorials: zip
	$(BIN)/python scripts/tutorial_pictures.py $(ZIP) $(ONLY)

docs: $(VENV)/ready
	$(BIN)/python scripts/parameter_page.py docs/parameters.md
	$(BIN)/python scripts/field_page.py docs/fields.md

.venv-lint/ready: EXTRAS = lint
%/ready: pyproject.toml
	@test -n "$(PYTHON)" || { echo "Python 3.11 or 3.13 is needed; name one with PYTHON=path"; exit 1; }
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python $(PIP) -e ".[$(EXTRAS)]" $(foreach pin,$(PINS),"$(pin)")
	@touch $@

tests/node_modules: tests/package.json
	@if command -v npm >/dev/null; then npm install --silent --prefix tests --no-package-lock && touch $@; \
	else echo "npm is missing, so the glTF validator's test will be skipped"; fi

.PRECIOUS: %/ready
