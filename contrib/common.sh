# shellcheck shell=bash
# What the scripts in contrib/ and .ci/ share. Progress goes to standard error.

root=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
build_dir=$(realpath -m -- "${TERTIUM_BUILD_DIR:-$root/build}")

declare -A package_groups=(
  [build]="g++ cmake ninja-build libdeal.ii-dev libgmsh-dev libmuparser-dev libmetis-dev
           libmumps-dev libopenblas-dev zlib1g-dev mpi-default-bin"
  [test]="libgtest-dev libgmock-dev python3-pytest python3-numpy python3-scipy python3-meshio
          python3-vtk9 python3-matplotlib python3-pil python3-jinja2 libjs-three
          chromium chromium-driver python3-selenium gmsh git make dpkg-dev file
          calculix-ccx calculix-ccx-test calculix-cgx"
  [lint]="clang-format clang-tidy shellcheck flake8 mypy"
  [doc]="doxygen"
  [study]="python3"
  [peer]="calculix-ccx gmsh python3-meshio"
  [slurm]="slurmctld slurmd slurm-client munge"
  [chroot]="debootstrap git"
)

# Debian 13 has no CalculiX, and the tests against it are skipped there.
optional_packages="calculix-ccx calculix-ccx-test calculix-cgx"

# Succeeds if apt knows a version of the package that it can install.
available() {
  [[ $(LC_ALL=C apt-cache policy "$1") =~ Candidate:\ [0-9] ]]
}

# Succeeds if every package named is installed.
installed() {
  local states
  states=$(dpkg-query --show --showformat='${db:Status-Status}\n' "$@" 2>/dev/null) &&
    ! grep --quiet --invert-match --line-regexp installed <<<"$states"
}

# Lists the packages named, less the optional ones that apt does not have.
wanted() {
  local package
  for package in "$@"; do
    if [[ " $optional_packages " != *" $package "* ]] || available "$package"; then
      echo "$package"
    fi
  done
}

# install_packages GROUP...
install_packages() {
  # Elsewhere, or with a deal.II of the user's own, CMake says what is lacking.
  if ! command -v apt-get >/dev/null || [[ -n ${DEAL_II_DIR:-} ]]; then
    return
  fi
  local group package packages=() missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get)
  for group in "$@"; do
    read -r -a packages <<<"${packages[*]} ${package_groups[$group]//$'\n'/ }"
  done
  if installed "${packages[@]}"; then
    return
  fi
  for package in "${packages[@]}"; do
    installed "$package" || missing+=("$package")
  done
  if [[ -z $(wanted "${missing[@]}") ]]; then
    return
  fi

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, yet may have nothing that is needed.
  "${apt[@]}" update --quiet >&2 || echo "Going on with the package lists at hand" >&2
  mapfile -t missing < <(wanted "${missing[@]}")
  "${apt[@]}" install --quiet --yes --no-install-recommends "${missing[@]}" >&2 </dev/null || exit 1
}

# One compiler for each core, as far as memory allows: each may need 3 GB.
parallel_jobs() {
  local cores by_memory
  cores=$(env -u OMP_NUM_THREADS nproc)
  by_memory=$(awk '/^MemAvailable/ { print int($2 / 3000000) }' /proc/meminfo)
  by_memory=$((by_memory < 1 ? 1 : by_memory))
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((cores < by_memory ? cores : by_memory))}"
}

# configure FOLDER [CMAKE_OPTION]...
configure() {
  local folder=$1 generator=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S "$root" -B "$folder" "${generator[@]}" "$@" >&2
}

# compile FOLDER [TARGET]
compile() {
  # Runs that start together take turns, or they would overwrite each other's objects.
  flock --close "$1" cmake --build "$1" --parallel "$(parallel_jobs)" --target "${2:-all}" >&2
}

# Builds the program, with any CMake options given.
build_program() {
  install_packages build
  if (($# > 0)) || [[ ! -e $build_dir/build.ninja && ! -e $build_dir/Makefile ]]; then
    configure "$build_dir" "$@"
  fi
  compile "$build_dir" tertium_program
}
