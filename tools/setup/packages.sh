# shellcheck shell=bash
# System packages. Each is probed by what it provides, so that modules and own builds count too.

build_packages=(build-essential cmake ninja-build pkg-config openmpi-bin libopenmpi-dev libhdf5-openmpi-dev
    libinih-dev libkissfft-dev libxxhash-dev libcjson-dev)
lint_packages=(clang-format clang-tidy shellcheck libcmocka-dev)
# The gmsh Python module, which writes meshes for the tests, links these.
test_packages=(libglu1-mesa libxcursor1 libxft2 libxinerama1 libgomp1)
# The released commit, which the tests build to compare with, needs FFTW. The present dsem does not.
test_packages+=(libfftw3-dev)
missing_packages=()

has_module() {
    has pkg-config && pkg-config --exists "$1"
}

has_package() {
    case $1 in
    build-essential) has "${CC:-cc}" && has "${CXX:-c++}" ;;
    ninja-build) has ninja || has make ;;
    openmpi-bin) has mpirun || has srun ;;
    libopenmpi-dev) has mpicc ;;
    libhdf5-openmpi-dev) has h5pcc || has h5pcc.openmpi || [[ -n ${HDF5_ROOT:-} ]] ;;
    libinih-dev) has_module inih ;;
    libkissfft-dev) has_module kissfft-float || has_module kissfft-double ;;
    libfftw3-dev) has_module fftw3 ;;
    libxxhash-dev) has_module libxxhash ;;
    libcjson-dev) has_module libcjson ;;
    libcmocka-dev) has_module cmocka ;;
    python3-venv) has python3 && python3 -c 'import ensurepip, venv' 2>/dev/null ;;
    lib*) ! has dpkg-query || dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed' ;;
    *) has "$1" ;;
    esac
}

find_missing_packages() {
    local package
    missing_packages=()
    for package in "$@"; do
        has_package "$package" || missing_packages+=("$package")
    done
}

report_missing_packages() {
    ((${#missing_packages[@]})) || return 0
    say "these seem to be missing, by their Debian names: ${missing_packages[*]}"
    say "load modules that provide them, or have this run: sudo apt-get install ${missing_packages[*]}"
}

apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    has apt-get || return 1
    if (($(id -u) != 0)); then
        # A password is asked only of those who may well have the right: clusters report failed attempts.
        has sudo && { [[ -t 0 && " $(id -Gn) " == *" sudo "* ]] || sudo -n true 2>/dev/null; } || return 1
        apt=(sudo "${apt[@]}")
    fi
    say "installing $*"
    "${apt[@]}" update >&2 || say "some package lists could not be updated"
    "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >&2
}

# Fails, and leaves the names in missing_packages, if some cannot be installed.
install_packages() {
    find_missing_packages "$@"
    ((${#missing_packages[@]})) || return 0
    apt_install "${missing_packages[@]}" || return 1
    missing_packages=()
}

# A probe can miss what CMake finds, so CMake has the last word.
install_build_packages() {
    install_packages "${build_packages[@]}" "$@" || true
}

install_lint_packages() {
    install_build_packages "${lint_packages[@]}" "$@"
}

install_test_packages() {
    install_lint_packages "${test_packages[@]}"
}
