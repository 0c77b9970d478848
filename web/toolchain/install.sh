#!/usr/bin/env bash
# install.sh FOLDER
#
# Gathers in FOLDER all that the WebAssembly build needs, and writes FOLDER/environment for a shell
# to source before it builds. What is there already is not fetched or compiled again.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
mkdir -p "$1"
folder=$(cd "$1" && pwd)

emscripten_version=4.0.9
binaryen_version=121
# The native build uses this release's libraries too, so both builds behave alike.
debian_release=bookworm

fail() {
  echo "$1" >&2
  exit 1
}

# is_at_least VERSION LEAST
is_at_least() {
  printf '%s\n' "$2" "$1" | sort --check=quiet --version-sort
}

has_suitable_emcc() {
  command -v emcc >/dev/null && is_at_least "$(emcc -dumpversion 2>/dev/null)" "$emscripten_version"
}

# install_from_conda_forge PACKAGE VERSION gives the package a folder of its own.
install_from_conda_forge() {
  command -v micromamba >/dev/null ||
    fail "Install Emscripten $emscripten_version or later (emcc), or micromamba to fetch it with."
  echo "Installing $1 $2" >&2
  rm -rf "${folder:?}/$1"
  micromamba create --yes --quiet --root-prefix "$folder/mamba" --prefix "$folder/$1" \
    --override-channels --channel conda-forge "$1=$2"
  touch "$folder/$1/installed"
}

find_emscripten() {
  if [[ ! -e $folder/emscripten/installed ]] && ! has_suitable_emcc; then
    install_from_conda_forge emscripten "$emscripten_version"
  fi
  : >"$folder/environment"
  if [[ -e $folder/emscripten/installed ]]; then
    PATH=$folder/emscripten/bin:$PATH
    # shellcheck disable=SC2016 # The rest of the path is that of the shell that reads this.
    printf 'export PATH=%q:$PATH\n' "$folder/emscripten/bin" >>"$folder/environment"
  fi
  # Emscripten compiles its C and C++ libraries on first use, and keeps them here.
  remember EM_CACHE "$folder/cache"
}

# remember NAME VALUE sets a variable now and in every build.
remember() {
  export "$1=$2"
  printf 'export %s=%q\n' "$1" "$2" >>"$folder/environment"
}

# The Binaryen that conda-forge pairs with Emscripten is too old to lower 64-bit pointers.
find_binaryen() {
  local own
  if [[ ! -e $folder/binaryen/installed ]]; then
    own=$("$(em-config BINARYEN_ROOT)/bin/wasm-opt" --version | cut -d ' ' -f 3)
    ! is_at_least "$own" "$binaryen_version" || return 0
    install_from_conda_forge binaryen "$binaryen_version"
  fi
  remember EM_BINARYEN_ROOT "$folder/binaryen"
}

# Asks the mirror that the system already uses, but with lists of our own, so that the system's
# sources stay as they are and no privilege is needed.
fetch_libraries() (
  command -v apt-get >/dev/null || fail "The libraries are fetched with apt-get, so build on Debian."
  local mirror
  # shellcheck disable=SC2016 # These are apt's variables.
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
    awk -v release="$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" \
      '$2 == release && !found++ { print $1 }')
  [[ -n $mirror ]] || fail "apt knows no mirror of Debian from which to fetch GMP and RE2."
  echo "Fetching GMP, RE2, fmt, CLI11, toml++ and nlohmann-json" >&2
  rm -rf "$folder/sources"
  mkdir -p "$folder/sources/lists/partial"
  cd "$folder/sources"
  printf "%s $mirror $debian_release main\n" deb deb-src >sources.list
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o Acquire::Languages=none
    -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update --error-on=any
  "${apt[@]}" source gmp re2 >/dev/null
  "${apt[@]}" download lib{fmt,cli11,tomlplusplus}-dev/"$debian_release" \
    {nlohmann-json3-dev,unicode-data}/"$debian_release"
  mv gmp-*/ gmp
  mv re2-*/ re2
  for package in *.deb; do
    dpkg-deb --extract "$package" .
  done
  touch fetched
)

compile_libraries() {
  local work=$folder/libraries recipe
  recipe=$(cd "$here" && cat CMakeLists.txt flags.cmake fmt.cpp gmp.cmake gmp_config.h | cksum)
  [[ $recipe != "$(cat "$folder/prefix/recipe" 2>/dev/null)" ]] || return 0
  echo "Compiling GMP, RE2 and fmt to WebAssembly" >&2
  rm -rf "$work" "$folder/prefix"
  emcmake cmake -S "$here" -B "$work" -G Ninja --log-level=WARNING \
    -DSOURCES="$folder/sources" -DCMAKE_INSTALL_PREFIX="$folder/prefix" >/dev/null
  ninja -C "$work" -j "$(nproc)" --quiet install | sed -E '/^(ninja: Entering|-- )/d'
  echo "$recipe" >"$folder/prefix/recipe"
}

find_emscripten
find_binaryen
[[ -e $folder/sources/fetched ]] || fetch_libraries
compile_libraries
remember POLYSETL_WASM_PREFIX "$folder/prefix"
