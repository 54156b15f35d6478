# shellcheck shell=bash
# Each need_* function returns at once when its tool is there, and otherwise says so and installs it.

TRUNK_VERSION=0.21.14
WASM_PACK_VERSION=0.15.1
CARGO_FUZZ_VERSION=0.13.2
NODE_VERSION=22

say() { printf '\033[1m==> %s\033[0m\n' "$*" >&2; }
have() { command -v "$1" >/dev/null 2>&1; }
fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# run_parts PREFIX "PART..." [PART]...: calls the function of each part that is named, or else of all.
run_parts() {
  local prefix=$1 known=$2 parts part
  shift 2
  parts=${*:-$known}
  for part in $parts; do
    [[ " $known " == *" $part "* ]] || fail "there is no part \"$part\": choose from $known"
  done
  for part in $parts; do "$prefix$part"; done
}

as_root() { if [[ $(id -u) == 0 ]]; then "$@"; else sudo "$@"; fi; }

# macOS has no `timeout`.
within_seconds() { perl -e 'alarm shift; exec @ARGV' "$@"; }

# system_install APT_NAMES DNF_NAMES PACMAN_NAMES BREW_ARGUMENTS
# shellcheck disable=SC2086
system_install() {
  if have apt-get; then
    say "Installing $1"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $1 >/dev/null
  elif have dnf; then
    say "Installing $2"
    as_root dnf install -y $2
  elif have pacman; then
    say "Installing $3"
    as_root pacman -S --needed --noconfirm $3
  elif have brew; then
    say "Installing $4"
    brew install $4
  else
    fail "no package manager found (apt, dnf, pacman or Homebrew): install $1 and run this again"
  fi
}

has_wasm_target() {
  have rustc && compgen -G "$(rustc --print target-libdir --target wasm32-unknown-unknown)/libstd-*" >/dev/null
}

rust_is_recent() {
  local wanted
  wanted=$(sed -n 's/^rust-version = "1\.\(.*\)"/\1/p' "$KINDLING_ROOT/Cargo.toml")
  (($(rustc -V | cut -d . -f 2) >= wanted))
}

need_rust() {
  need_wasm_target
  rust_is_recent || fail "$(rustc -V) is older than Cargo.toml's rust-version. Run \"rustup update\", or turn on Debian's security updates"
}

need_wasm_target() {
  have cc || system_install build-essential gcc base-devel gcc
  if ! have cargo; then
    have curl || system_install "curl ca-certificates" curl curl curl
    say "Installing Rust"
    curl --proto '=https' -sSf --max-time 60 https://sh.rustup.rs | sh -s -- -y --no-modify-path || true
  fi
  has_wasm_target && return
  say "Adding Rust's WebAssembly target"
  have rustup && within_seconds 90 rustup target add wasm32-unknown-unknown && return
  have apt-get || fail "rustup could not add wasm32-unknown-unknown: check the network and run this again"
  say "rustup could not download it; building it from Debian's packages"
  local select_toolchain
  select_toolchain=$(as_root "$KINDLING_ROOT/scripts/lib/debian-wasm.sh")
  eval "$select_toolchain"
}

# Apple's clang cannot compile SQLite for wasm; Homebrew's can.
use_homebrew_llvm() {
  local llvm
  for llvm in /opt/homebrew/opt/llvm/bin /usr/local/opt/llvm/bin; do
    if [[ -x $llvm/clang ]]; then
      export CC_wasm32_unknown_unknown=$llvm/clang AR_wasm32_unknown_unknown=$llvm/llvm-ar
    fi
  done
}

need_clang() {
  "${CC_wasm32_unknown_unknown:-clang}" --print-targets 2>/dev/null | grep wasm32 >/dev/null && return
  system_install "clang llvm" "clang llvm" "clang llvm" llvm
  use_homebrew_llvm
}

# cargo_tool COMMAND CRATE VERSION [CARGO_FLAG]...
cargo_tool() {
  local command=$1 crate=$2 version=$3
  shift 3
  [[ $("$command" --version 2>/dev/null) == *" $version"* ]] && return
  if have cargo-binstall && within_seconds 90 cargo binstall -y --disable-strategies compile \
    --root "$KINDLING_CACHE/tools" "$crate@$version"; then return; fi
  say "Building $crate $version (once; a few minutes)"
  CARGO_PROFILE_DEV_DEBUG=0 CARGO_TARGET_DIR=$KINDLING_CACHE/tools/target \
    cargo install --quiet --debug --force --root "$KINDLING_CACHE/tools" "$crate" --version "$version" "$@"
  hash -r
}

need_trunk() { cargo_tool trunk trunk $TRUNK_VERSION --locked; }
need_wasm_pack() { cargo_tool wasm-pack wasm-pack $WASM_PACK_VERSION --locked; }

need_cargo_fuzz() {
  have c++ || system_install g++ gcc-c++ gcc gcc
  cargo_tool cargo-fuzz cargo-fuzz $CARGO_FUZZ_VERSION --locked
}

# The command must have exactly the version of the crate. It runs on every build, so it is optimised.
need_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$KINDLING_ROOT/Cargo.lock")
  CARGO_PROFILE_DEV_OPT_LEVEL=1 cargo_tool wasm-bindgen wasm-bindgen-cli "$version"
}

node_is_recent() { have node && node -e 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)'; }

need_node() {
  have npm || system_install "nodejs npm" "nodejs npm" "nodejs npm" node
  if ! node_is_recent; then
    say "Installing Node.js $NODE_VERSION"
    npm install --silent --global --prefix "$KINDLING_CACHE/node" "node@$NODE_VERSION"
    hash -r
  fi
  local stamp=$KINDLING_ROOT/node_modules/.installed-from
  cmp -s "$KINDLING_ROOT/package-lock.json" "$stamp" && return
  say "Installing npm packages"
  (cd "$KINDLING_ROOT" && npm ci --silent --no-audit --no-fund)
  cp "$KINDLING_ROOT/package-lock.json" "$stamp"
}

# find_browser VARIABLE COMMAND...: exports the path of the first that is there, starting with the variable's own.
find_browser() {
  local variable=$1 browser
  for browser in "${!variable:-}" "${@:2}"; do
    if have "$browser"; then
      browser=$(command -v "$browser")
      export "$variable=$browser"
      return
    fi
  done
  return 1
}

find_chromium() {
  find_browser CHROMIUM chromium chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

need_browser() {
  find_chromium && have chromedriver && return
  system_install "chromium chromium-driver" "chromium chromedriver" chromium "--cask google-chrome chromedriver"
  find_chromium || fail "no Chromium found: set CHROMIUM to its path"
}

find_firefox() { find_browser FIREFOX firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; }

need_firefox() {
  find_firefox && return
  system_install firefox-esr firefox firefox "--cask firefox"
  find_firefox || fail "no Firefox found: set FIREFOX to its path"
}

# need_python NAME REQUIREMENTS_FILE: puts a virtual environment with those packages first on PATH.
need_python() {
  local venv=$KINDLING_CACHE/python/$1
  if ! cmp -s "$2" "$venv/installed-from"; then
    python3 -c 'import ensurepip' 2>/dev/null || system_install "python3 python3-venv" python3 python python
    say "Installing Python packages ($1)"
    python3 -m venv "$venv"
    "$venv/bin/pip" install --quiet -r "$2"
    cp "$2" "$venv/installed-from"
  fi
  export PATH=$venv/bin:$PATH
}

# Spark runs on Java 17 or 21.
need_java() {
  java -version 2>&1 | grep -E 'version "(17|21)[."]' >/dev/null && return
  local debian=openjdk-17-jre-headless
  if have apt-get; then
    as_root apt-get update -qq
    apt-cache show $debian >/dev/null 2>&1 || debian=openjdk-21-jre-headless
  fi
  system_install $debian java-21-openjdk-headless jre17-openjdk-headless "--cask temurin@17"
}

need_site_tools() {
  need_rust
  need_clang
  need_node
  need_wasm_bindgen
  need_trunk
}
