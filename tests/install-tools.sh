#!/usr/bin/env bash
# Installs whichever of Chromium, Redis and PostgreSQL the tests cannot find. $1 is the Python that has Playwright.
set -euo pipefail
has() { command -v "$1" >/dev/null; }
root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

missing=()
has redis-server || missing+=(redis-server)
has initdb || compgen -G "/usr/lib/postgresql/*/bin/initdb" >/dev/null || missing+=(postgresql)
if ! has chromium && ! has chromium-browser; then
  # Only Debian packages a plain Chromium. Elsewhere Playwright brings its own.
  if grep -qs '^ID=debian' /etc/os-release; then missing+=(chromium); else "$1" -m playwright install --with-deps chromium; fi
fi
[ ${#missing[@]} -gt 0 ] || exit 0

echo "Installing ${missing[*]} for the tests..."
if has apt-get; then
  root apt-get update -qq
  root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null
elif has brew; then
  brew install "${missing[@]/redis-server/redis}"
else
  echo "Install ${missing[*]} with this system's package manager, then run the tests again." >&2
  exit 1
fi
