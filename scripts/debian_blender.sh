#!/bin/bash
# Run Debian 13's Blender with these arguments, on any Debian, for the tests in tests/desktop.
# The first call unpacks a small Debian 13 into the cache (2 GB). Needs root, so it is meant for CI;
# elsewhere, point BLENDER at your own Blender. Only /tmp and the current folder are visible inside.
set -euo pipefail
system="${XDG_CACHE_HOME:-$HOME/.cache}/procedural-planets/debian-13"

unpack() {
    export DEBIAN_FRONTEND=noninteractive
    apt-get update -qq
    apt-get install -qqy debootstrap
    source_url=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sort | sed -n 1p)
    rm -rf --one-file-system "$system"
    mkdir -p "$system"
    debootstrap --variant=minbase trixie "$system" "$source_url"
    chroot "$system" apt-get install -qqy --no-install-recommends \
        blender python3-numpy python3-openimageio libegl-mesa0 libglx-mesa0 libgl1-mesa-dri
    touch "$system/unpacked"
}

if [ ! -e "$system/unpacked" ]; then
    unpack >&2
fi
if [ -z "${PLANET_OWN_MOUNTS:-}" ]; then
    PLANET_OWN_MOUNTS=1 exec unshare --mount "$0" "$@"
fi
for shared in /dev /proc /tmp "$PWD"; do
    mkdir -p "$system$shared"
    mount --rbind "$shared" "$system$shared"
done
exec chroot "$system" env -C "$PWD" PATH=/usr/bin:/bin blender "$@"
