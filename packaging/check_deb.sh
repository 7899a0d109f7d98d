#!/usr/bin/env bash
# Checks dist/*.deb with lintian.
# Installs it in a clean Debian root that has no Python, cuts the network, and runs the
# self-test as an ordinary user whose home has spaces and Chinese in its name. Needs root.
set -euo pipefail
cd "$(dirname "$0")/.."
deb=$(ls -t dist/firedispatch_*_amd64.deb | head -n 1)
lintian --allow-root --fail-on error,warning "$deb"
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

# Only the package's declared dependencies: any desktop has more.
depends=$(dpkg-deb --field "$deb" Depends | sed 's/ ([^)]*)//g; s/ //g')
debootstrap --variant=minbase --include="$depends" bookworm "$root" >/dev/null
cp "$deb" "$root/package.deb"

cat >"$root/check.sh" <<'INSIDE'
set -eu
if ls /usr/bin/python* 2>/dev/null; then echo "The root is not free of Python."; exit 1; fi
dpkg --install /package.deb
internal=/opt/firedispatch/_internal
for plugin in "$internal"/PySide6/Qt/plugins/platforms/*.so; do
    if LD_LIBRARY_PATH=$internal ldd "$plugin" | grep 'not found'; then exit 1; fi
done
home="/home/林场 值班 officer"
useradd --create-home --home-dir "$home" officer
su officer --command 'set -e; cd; firedispatch self-test
    firedispatch export example --plan 33 --language zh -o "$HOME/计划 1.pdf"
    test -s "$HOME/计划 1.pdf"'
dpkg --purge firedispatch
test ! -e /opt/firedispatch
test -s "$home/计划 1.pdf"
INSIDE

unshare --net --mount sh -ec '
    mount -t proc proc "$1/proc"
    env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 chroot "$1" sh /check.sh' sh "$root"
echo "The .deb is sound."
