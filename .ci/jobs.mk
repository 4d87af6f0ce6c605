# What .ci/run checks, as one queue that keeps both cores busy. Long jobs come first.
LTS = PYTHON=$(OLDER) VENV=.venv PINS="bpy==4.5.*"
OLDEST = PYTHON=$(OLDER) VENV=.venv-4.2 PINS="bpy==4.2.* numpy==1.24.*"
NEWEST = PYTHON=$(NEWER) VENV=.venv-newest

.PHONY: all shared lint desktop oldest newest slow lts wheel
all: lint desktop oldest newest slow lts wheel

shared:
	$(MAKE) .venv/ready tests/node_modules $(LTS)

lint:
	$(MAKE) lint

desktop: shared
	scripts/debian_blender.sh --version
	BLENDER=$(CURDIR)/scripts/debian_blender.sh $(MAKE) test-desktop $(LTS)

oldest: shared
	$(MAKE) test $(OLDEST)

newest: shared
	$(MAKE) test $(NEWEST)

slow: shared
	$(MAKE) test-slow $(LTS)

# The quick tests that use no Blender need no third run, on a NumPy between the oldest and newest.
lts: shared
	PYTEST_MARKS="--ignore=tests/core --ignore=tests/files" \
		$(MAKE) test $(LTS) FIRST_HALF="tests/scene tests/released"

wheel: oldest
	scripts/check_wheel.sh $(OLDER) .venv-4.2/bin/python
