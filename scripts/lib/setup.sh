# Sets up uv, Python 3.14 and the project's environments. Sourced by the scripts.
# shellcheck shell=bash

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
TOOLS=${ETEK_LED_TOOLS:-$ROOT/.tools}
PYTHON_VERSION='>=3.14.2,<3.15'

say() { printf '==> %s\n' "$*" >&2; }
fail() {
  printf 'Error: %s\n' "$*" >&2
  exit 1
}

# shellcheck source=scripts/lib/debian.sh
source "$ROOT/scripts/lib/debian.sh"

find_uv() {
  UV=$(command -v uv || echo "$TOOLS/uv/bin/uv")
  [ -x "$UV" ] && return
  say "Installing uv"
  { python3 -m venv "$TOOLS/uv" && "$TOOLS/uv/bin/pip" install --quiet uv; } ||
    fail "Could not install uv. Install it, or python3 with its venv module, and try again."
}

find_python() {
  PYTHON=$TOOLS/python/usr/bin/python3.14
  [ -e "$TOOLS/python/complete" ] && return
  local found=("$UV" python find --no-project --system "$PYTHON_VERSION")
  if ! "${found[@]}" >/dev/null 2>&1; then
    say "Installing Python 3.14"
    if ! UV_HTTP_RETRIES=0 "$UV" python install --no-bin 3.14 2>/dev/null; then
      say "uv cannot download Python here; unpacking Debian's instead"
      debian_python "$TOOLS/python"
      return
    fi
  fi
  PYTHON=$("${found[@]}")
}

# environment GROUP: bring $TOOLS/GROUP up to date with that dependency group of pyproject.toml.
environment() {
  local group=$1 folder=$TOOLS/$1 wanted
  mkdir -p "$TOOLS"
  find_uv
  wanted=$(cksum <"$ROOT/pyproject.toml")
  [ -x "$folder/bin/python" ] && [ "$(cat "$folder/installed" 2>/dev/null)" = "$wanted" ] && return
  find_python
  say "Installing the '$group' environment (a minute or two the first time)"
  [ -x "$folder/bin/python" ] || "$UV" venv --quiet --clear --no-project --python "$PYTHON" "$folder"
  (cd "$ROOT" && "$UV" pip install --quiet --python "$folder" -r pyproject.toml --group "$group")
  echo "$wanted" >"$folder/installed"
}

# with_bytecode COMMAND...: run a command whose Pythons keep the bytecode that they compile.
# Many containers forbid that, and then each start of Home Assistant or ESPHome compiles it anew.
with_bytecode() { PYTHONDONTWRITEBYTECODE='' "$@"; }

# end_to_end ARGUMENT...: run pytest beside the newest Home Assistant.
end_to_end() {
  environment e2e
  UV=$UV with_bytecode "$TOOLS/e2e/bin/pytest" "$@"
}

# with_device ARGUMENT...: the same beside ESPHome.
with_device() { with_bytecode beside_esphome pytest "$@"; }

# beside_esphome PROGRAM ARGUMENT...: run a program of "e2e" in a network that has only loopback.
# The firmware listens on every interface, and nothing can be installed in there.
beside_esphome() {
  local apart=(unshare --net)
  [ "$(id -u)" = 0 ] || apart+=(--map-root-user)
  PATH=$PATH:/usr/sbin:/sbin
  if ! command -v ip >/dev/null || ! "${apart[@]}" true; then
    [ -z "${CI:-}" ] || fail "This needs iproute2, and the right to make a network namespace."
    say "SKIPPED: this needs iproute2, and the right to make a network namespace"
    return
  fi
  environment esphome
  environment e2e
  "$TOOLS/e2e/bin/python" -m e2e.device.requirements "$UV"
  # Home Assistant's zeroconf needs a route for multicast.
  ESPHOME=$TOOLS/esphome/bin/esphome "${apart[@]}" sh -ec '
    ip link set lo up multicast on
    ip route add 224.0.0.0/4 dev lo
    exec "$@"' - "$TOOLS/e2e/bin/$1" "${@:2}"
}
