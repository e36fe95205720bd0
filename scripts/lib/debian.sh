# Unpacks packages of Debian's testing suite into a folder, without touching the system.
# shellcheck shell=bash

DEBIAN_SUITE=forky

# suite_apt FOLDER COMMAND ARGUMENT...: run an apt command on a private state in FOLDER.
suite_apt() {
  local state=$1 command=$2
  shift 2
  "$command" \
    -o "Dir::Etc::sourcelist=$state/sources.list" -o "Dir::Etc::sourceparts=$state/none" \
    -o "Dir::State::lists=$state/lists" -o "Dir::State::status=$state/status" \
    -o "Dir::Cache=$state/cache" -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@"
}

# debian_mirror FOLDER: print the Debian mirror that this system already uses.
debian_mirror() {
  # shellcheck disable=SC2016  # $(...) is apt's own template syntax.
  local format='$(REPO_URI)' lists=()
  if [ -z "$(apt-get indextargets --format "$format" 'Label: Debian')" ]; then
    # A fresh container has no package lists, and only they tell which source is Debian's.
    mkdir -p "$1/system/partial"
    lists=(-o "Dir::State::lists=$1/system" -o "Dir::Cache=$1/cache" -o Debug::NoLocking=1)
    apt-get "${lists[@]}" -o APT::Sandbox::User="$(id -un)" -qq update >&2 || true
  fi
  apt-get "${lists[@]}" indextargets --format "$format" 'Label: Debian' | sed -n 1p
}

# open_suite FOLDER: fetch the suite's package lists into FOLDER.
open_suite() {
  local state=$1 mirror
  command -v apt-get >/dev/null || fail "This step needs a Debian system."
  rm -rf "$state"
  mkdir -p "$state"/{none,lists/partial,cache/archives/partial}
  : >"$state/status"
  mirror=$(debian_mirror "$state")
  [ -n "$mirror" ] || fail "This system uses no Debian mirror."
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $DEBIAN_SUITE main" \
    >"$state/sources.list"
  suite_apt "$state" apt-get -qq update
}

# debian_python FOLDER: a Python 3.14 that runs from FOLDER, on its own C library.
debian_python() {
  local root=$1 state=$1.apt package triplet
  open_suite "$state"
  suite_apt "$state" apt-get -qq -y install --download-only --no-install-recommends \
    python3.14 libpython3.14-dev libstdc++6 >/dev/null
  rm -rf "$root"
  mkdir -p "$root"
  for package in "$state"/cache/archives/*.deb; do
    case ${package##*/} in
      libc6-dev_* | libc-dev-bin_* | linux-libc-dev_*) ;; # Extensions compile against the system's.
      *) dpkg-deb -x "$package" "$root" ;;
    esac
  done
  triplet=$(basename "$root"/usr/include/*-linux-*)
  "$UV" tool run --quiet patchelf \
    --set-interpreter "$(find "$root/usr/lib/$triplet" -maxdepth 1 -name 'ld-linux*' -print -quit)" \
    --force-rpath --set-rpath "$root/usr/lib/$triplet" "$root/usr/bin/python3.14"
  ln -s "../$triplet" "$root/usr/include/python3.14/$triplet"
  rm -rf "$state"
  touch "$root/complete"
}

# debian_kernel FOLDER: a kernel with i2c-stub and gpio-sim, its modules, and a static busybox.
debian_kernel() {
  local root=$1 state=$1.apt version package
  open_suite "$state"
  version=$(suite_apt "$state" apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: linux-image-//p')
  rm -rf "$root"
  mkdir -p "$root"
  (cd "$state" && suite_apt "$state" apt-get -qq download \
    "linux-binary-$version" "linux-modules-$version" busybox-static)
  for package in "$state"/*.deb; do dpkg-deb -x "$package" "$root"; done
  rm -rf "$state"
  touch "$root/complete"
}
