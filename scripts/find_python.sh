#!/bin/sh
# Print the path of a Python with one of the given versions, the first for preference.
for version in "$@"; do
    for python in "python$version" python3 "${PYENV_ROOT:-$HOME/.pyenv}/versions/$version".*/bin/python; do
        "$python" -c "import ensurepip, sys
assert '%d.%d' % sys.version_info[:2] == '$version'
print(sys.executable)" 2>/dev/null && exit 0
    done
done
exit 0
